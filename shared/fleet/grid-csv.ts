import { OPERATION_WORDS, STATE_WORDS } from '../render/words';
import type { Grid, GridRow } from './grid';
import { NODE_STATE_WORDS, scopeValuesOf } from './totals';

/** What a spreadsheet would take for a formula, a number, a date or a truth value. */
const NOT_TEXT = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠]|\s*[\d.][\d\s.,:/%eE+-]*$|(?:true|false)$)/i;

const field = (text: string): string => `"${NOT_TEXT.test(text) ? "'" : ''}${text.replaceAll('"', '""')}"`;

/** The text of a cell, such as "Differs: mode, content". */
export function cellText({ states, differing }: GridRow, column: number): string {
  const state = states[column];
  return state ? [STATE_WORDS[state], differing.get(column)].filter(Boolean).join(': ') : '';
}

/** Starts with a byte order mark, so that Excel reads it as UTF-8. */
export function gridCsv({ columns, rows }: Grid): string {
  const types = [...scopeValuesOf(rows).keys()];
  const heading = ['Node', ...types, 'State', 'Last run', 'Last report', 'Cause', ...columns.map(({ name }) => name)];
  const lines = rows.map((row) => {
    const { node, scopes, state, operation, endedAt, cause = '' } = row.entry;
    const facts = [NODE_STATE_WORDS[state], OPERATION_WORDS[operation].noun, endedAt, cause];
    return [
      node,
      ...types.map((type) => scopes.get(type) ?? ''),
      ...facts,
      ...columns.map((_, at) => cellText(row, at)),
    ];
  });
  return `\ufeff${[heading, ...lines].map((line) => `${line.map(field).join(',')}\r\n`).join('')}`;
}
