import type { InstanceState } from '../run/events';
import type { Cell, ReportEntry } from './summary';

export interface GridColumn {
  readonly key: string;
  readonly name: string;
  readonly type: string;
}

export interface GridRow {
  /** The node's latest report. */
  readonly entry: ReportEntry;
  /** By column. `undefined` for an instance that was not in the node's run. */
  readonly states: readonly (InstanceState | undefined)[];
  /** By column, the names of the properties that differ. */
  readonly differing: ReadonlyMap<number, string>;
}

/** The compliance of one document: a row for each node, and a column for each instance. */
export interface Grid {
  readonly document: string;
  readonly columns: readonly GridColumn[];
  readonly rows: readonly GridRow[];
}

const byNodeName = new Intl.Collator('en', { numeric: true });

/** Adds nodes one at a time, so that the cells of a whole fleet are never in memory at once. */
export class GridBuilder {
  readonly #columns: GridColumn[];
  readonly #columnOf: Map<string, number>;
  readonly #rows: Map<string, GridRow>;

  constructor(private readonly start: Grid) {
    this.#columns = [...start.columns];
    this.#columnOf = new Map(start.columns.map(({ key }, index) => [key, index]));
    this.#rows = new Map(start.rows.map((row) => [row.entry.node, row]));
  }

  has(node: string): boolean {
    return this.#rows.has(node);
  }

  /** Replaces the node's row, if it has one. */
  add(entry: ReportEntry, cells: readonly Cell[]): void {
    const states: (InstanceState | undefined)[] = [];
    const differing = new Map<number, string>();
    for (const [key, name, type, state, properties] of cells) {
      const column = this.#columnOf.get(key) ?? this.#columns.push({ key, name, type }) - 1;
      this.#columnOf.set(key, column);
      states[column] = state;
      if (properties) differing.set(column, properties);
    }
    this.#rows.set(entry.node, { entry, states, differing });
  }

  finish(): Grid {
    const rows = [...this.#rows.values()].sort((a, b) => byNodeName.compare(a.entry.node, b.entry.node));
    return { document: this.start.document, columns: this.#columns, rows };
  }
}

export const emptyGrid = (document: string): Grid => ({ document, columns: [], rows: [] });

/** Scope values to look for, by scope type. A node must have all of them. */
export type ScopeFilter = ReadonlyMap<string, string>;

export const isInScope = (scopes: ReadonlyMap<string, string>, filter: ScopeFilter): boolean =>
  [...filter].every(([type, value]) => scopes.get(type) === value);
