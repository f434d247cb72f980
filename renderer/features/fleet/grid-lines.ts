import type { Grid, GridRow } from '#shared/fleet/grid';
import { groupRows, type RowGroup } from '#shared/fleet/totals';

export type GridLine =
  | { readonly kind: 'group'; readonly id: string; readonly group: RowGroup; readonly isOpen: boolean }
  | { readonly kind: 'node'; readonly id: string; readonly row: GridRow };

/** Where the focus is. Without a column, it is on the whole line. */
export interface Cursor {
  readonly line: string;
  readonly column?: number;
}

/** Larger groups start collapsed, so that they do not push other groups out of view. The last group is exempt. */
const LARGEST_OPEN = 12;

const nodeLine = (row: GridRow): GridLine => ({ kind: 'node', id: `node ${row.entry.node}`, row });

/** @param opened The groups that the user has opened or folded. Without it, nodes are not grouped. */
export function gridLines(grid: Grid, opened?: ReadonlyMap<string, boolean>): GridLine[] {
  if (!opened) return grid.rows.map(nodeLine);
  return groupRows(grid).flatMap((group, index, { length }): GridLine[] => {
    const isOpen = opened.get(group.id) ?? (group.rows.length <= LARGEST_OPEN || index === length - 1);
    return [{ kind: 'group', id: group.id, group, isOpen }, ...(isOpen ? group.rows.map(nodeLine) : [])];
  });
}

const PAGE = 15;
const STEPS: Partial<Record<string, readonly [down: number, right: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE, 0],
  PageDown: [PAGE, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(value, most));

/** The cursor position after a navigation key, or undefined for any other key. */
export function cursorAfterKey(
  cursor: Cursor | undefined,
  key: string,
  lines: readonly GridLine[],
  columns: number,
): Cursor | undefined {
  const step = STEPS[key];
  if (!step) return undefined;
  const index = lines.findIndex(({ id }) => id === cursor?.line);
  const line = lines[clamp(index + step[0], 0, lines.length - 1)];
  const column = clamp((cursor?.column ?? -1) + step[1], -1, columns - 1);
  return line && { line: line.id, column: column < 0 ? undefined : column };
}
