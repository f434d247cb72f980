import { formatCount, plural } from '../text/words';
import { isInScope, type Grid, type GridRow, type ScopeFilter } from './grid';
import { isDrift, NODE_STATES, type NodeState, type ReportEntry } from './summary';

export const NODE_STATE_WORDS: Record<NodeState, string> = {
  unreachable: 'Unreachable',
  failed: 'Failed',
  differs: 'Differs',
  notChecked: 'Not checked',
  changed: 'Changed',
  matches: 'Matches',
};

export type NodeCounts = Readonly<Record<NodeState, number>>;

export function countNodes(entries: readonly ReportEntry[]): NodeCounts {
  const counts = { unreachable: 0, failed: 0, differs: 0, notChecked: 0, changed: 0, matches: 0 };
  for (const { state } of entries) counts[state]++;
  return counts;
}

const isCompliant = ({ state }: ReportEntry): boolean => state === 'matches' || state === 'changed';

/** Such as "7 of 10 nodes compliant". */
export const summarizeCompliance = (entries: readonly ReportEntry[]): string =>
  `${formatCount(entries.filter(isCompliant).length)} of ${formatCount(entries.length)} ${plural(entries.length, 'node')} compliant`;

/** Such as "7 of 10 nodes compliant · 1 unreachable · 2 differ". */
export function summarizeNodes(entries: readonly ReportEntry[]): string {
  const counts = countNodes(entries);
  const wordFor = (state: NodeState): string =>
    state === 'differs' && counts.differs > 1 ? 'differ' : NODE_STATE_WORDS[state].toLowerCase();
  const others = NODE_STATES.filter((state) => state !== 'matches' && counts[state] > 0);
  return [summarizeCompliance(entries), ...others.map((state) => `${counts[state]} ${wordFor(state)}`)].join(' · ');
}

export interface RowFilter {
  readonly scopes: ScopeFilter;
  /** An empty set matches every state. */
  readonly states: ReadonlySet<NodeState>;
}

export const filterRows = (rows: readonly GridRow[], { scopes, states }: RowFilter): GridRow[] =>
  rows.filter(({ entry }) => isInScope(entry.scopes, scopes) && (states.size === 0 || states.has(entry.state)));

/** The values that the nodes have, by scope type. */
export function scopeValuesIn(nodes: readonly ReadonlyMap<string, string>[]): Map<string, string[]> {
  const values = new Map<string, Set<string>>();
  for (const [type, value] of nodes.flatMap((scopes) => [...scopes])) {
    values.set(type, (values.get(type) ?? new Set()).add(value));
  }
  return new Map(Array.from(values, ([type, found]) => [type, [...found].sort()]));
}

export const scopeValuesOf = (rows: readonly GridRow[]): Map<string, string[]> =>
  scopeValuesIn(rows.map(({ entry }) => entry.scopes));

const isNonCompliant = (state: GridRow['states'][number]): boolean => isDrift(state) || state === 'failed';

/** By column, how many nodes differ or failed there. */
export function nonCompliantByColumn({ columns, rows }: Grid): number[] {
  const counts = columns.map(() => 0);
  for (const { states } of rows) {
    for (let column = 0; column < states.length; column++) {
      if (isNonCompliant(states[column])) counts[column] = (counts[column] ?? 0) + 1;
    }
  }
  return counts;
}

/** Nodes with identical results: the same instances differ or fail, in the same properties, with the same values. */
export interface RowGroup {
  readonly id: string;
  readonly state: NodeState;
  /** What differs or fails on these nodes, such as "nginx.conf (mode)". Empty if no instance does. */
  readonly findings: string;
  readonly rows: readonly GridRow[];
}

function describeFindings({ states, differing }: GridRow, { columns }: Grid): string {
  const named = columns.flatMap(({ name }, column) => {
    if (!isNonCompliant(states[column])) return [];
    return differing.has(column) ? `${name} (${differing.get(column) ?? ''})` : name;
  });
  return named.join(', ');
}

interface EntryGroup<Item> {
  readonly id: string;
  readonly state: NodeState;
  readonly items: [Item, ...Item[]];
}

/** Groups by state and difference. Sorted by the worst state first, and then by the largest group. */
export function groupEntries<Item>(items: readonly Item[], entryOf: (item: Item) => ReportEntry): EntryGroup<Item>[] {
  const groups = new Map<string, EntryGroup<Item>>();
  for (const item of items) {
    const { state, difference = '' } = entryOf(item);
    const id = `${state} ${difference}`;
    const group = groups.get(id);
    if (group) group.items.push(item);
    else groups.set(id, { id, state, items: [item] });
  }
  const rank = ({ state }: EntryGroup<Item>): number => NODE_STATES.indexOf(state);
  return [...groups.values()].sort((a, b) => rank(a) - rank(b) || b.items.length - a.items.length);
}

export const groupRows = (grid: Grid): RowGroup[] =>
  groupEntries(grid.rows, ({ entry }) => entry).map(({ id, state, items }) => ({
    id,
    state,
    findings: describeFindings(items[0], grid),
    rows: items,
  }));
