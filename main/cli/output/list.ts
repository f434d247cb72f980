import type { Value } from '#shared/value/value';
import type { OutputWriter } from './output-writer';
import { outputFormat, printValues, type DataFormat } from './print';
import { printableLine, type Style } from './style';
import { cutToWidth, padToWidth, widestOf } from './width';

export const listFormat = outputFormat(['table-no-truncate'], 'a table cut to its width');

/** How the items of a list are printed: as data, and as a table whose columns are given by heading. */
export interface Listing<Item> {
  readonly dataOf: (item: Item) => Value;
  readonly columns: Readonly<Record<string, (item: Item) => string | undefined>>;
}

function formatTable(rows: readonly (readonly string[])[], style: Style, width?: number): string {
  const widths = (rows[0] ?? []).map((_, column) => widestOf(rows.map((cells) => cells[column] ?? '')));
  const lineOf = (cells: readonly string[]): string => {
    const padded = cells.map((cell, column) => padToWidth(cell, widths[column] ?? 0));
    return cutToWidth(padded.join('  ').trimEnd(), width);
  };
  const [heading = '', ...lines] = rows.map(lineOf);
  const rule = widths
    .map((columnWidth) => '-'.repeat(columnWidth))
    .join('  ')
    .slice(0, width);
  return `${[style.bold(heading), style.dim(rule), ...lines].join('\n')}\n`;
}

/** An empty list prints nothing, not even headings. */
export async function printList<Item>(
  stdout: OutputWriter,
  items: readonly Item[],
  { dataOf, columns }: Listing<Item>,
  format?: DataFormat | 'table-no-truncate',
): Promise<void> {
  if (items.length === 0) return;
  if (format !== 'table-no-truncate' && (format !== undefined || !stdout.isTerminal)) {
    return printValues(stdout, items.map(dataOf), format);
  }
  const rows = items.map((item) => Object.values(columns).map((cellOf) => printableLine(cellOf(item) ?? '')));
  return stdout.write(formatTable([Object.keys(columns), ...rows], stdout.style, format ? undefined : stdout.columns));
}
