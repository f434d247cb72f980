import type { InstanceState } from '#shared/run/events';
import { isLeaf, type InstanceView, type RunView } from '#shared/run/run-view';
import { matchesSearch } from '../components/format';
import { byUrgency } from '../components/states';

export interface ResultFilter {
  readonly search: string;
  /** Empty for all. */
  readonly states: ReadonlySet<InstanceState>;
}

export interface ResultRow {
  readonly instance: InstanceView;
  readonly depth: number;
  /** Absent while there is nothing to show beneath it. */
  readonly open?: boolean;
}

const OPEN_AT_FIRST = new Set<InstanceState>([
  'differs',
  'willCreate',
  'willChange',
  'willRemove',
  'changed',
  'failed',
  'blocked',
]);

/**
 * The rows that pass a filter, with their enclosing groups. A finished run is sorted by urgency. A run in progress
 * keeps its execution order, so that rows do not jump.
 */
export function resultRows(view: RunView, filter: ResultFilter, opened: ReadonlyMap<string, boolean>): ResultRow[] {
  function rowsOfInstance(instance: InstanceView, depth: number, search: string): ResultRow[] {
    const { key, name, type, state, outcome } = instance;
    const isFound = matchesSearch(search, name, type, ...(outcome?.differing ?? []));
    const passes = isFound && (filter.states.size === 0 || filter.states.has(state));
    if (isLeaf(instance)) {
      return passes ? [{ instance, depth, open: outcome && (opened.get(key) ?? OPEN_AT_FIRST.has(state)) }] : [];
    }
    const children = rowsOf(instance.children, depth + 1, isFound ? '' : search);
    const open = opened.get(key) ?? true;
    return passes || children.length > 0 ? [{ instance, depth, open }, ...(open ? children : [])] : [];
  }

  function rowsOf(keys: readonly string[], depth: number, search: string): ResultRow[] {
    const instances = keys.flatMap((key) => view.instances.get(key) ?? []);
    if (view.status !== 'running') instances.sort((a, b) => byUrgency(a.state, b.state));
    return instances.flatMap((instance) => rowsOfInstance(instance, depth, search));
  }

  return rowsOf(view.roots, 0, filter.search);
}
