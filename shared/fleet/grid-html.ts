import { LOOKS, reportPage } from '../render/html';
import { markup, type Markup } from '../render/markup';
import { plural } from '../text/words';
import type { Grid, GridRow } from './grid';
import { cellText } from './grid-csv';
import { NODE_STATES, type NodeState } from './summary';
import { countNodes, groupRows, NODE_STATE_WORDS, summarizeNodes, type RowGroup } from './totals';

const STYLE = markup`<style>
main { max-width: none; } .grid { overflow-x: auto; }
.grid table { width: auto; min-width: 100%; table-layout: auto; border-style: hidden; }
.grid tr { white-space: nowrap; } .grid thead th { width: auto; vertical-align: bottom; }
.grid th, .grid td { padding: 3px 8px; } .grid tbody th { color: var(--text); }
.grid td[class] { color: var(--tone); text-align: center; }
.grid .instance { padding: 8px 0; text-align: center; } .grid .instance span { writing-mode: vertical-rl; rotate: 180deg; }
.grid .group th { background: var(--page); font: 13px/1.8 Inter, system-ui, sans-serif; }
</style>`;

const toneOf = (state: NodeState): string => LOOKS[state === 'unreachable' ? 'failed' : state].tone;

const timeOf = (time: string): string => `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;

function cell(row: GridRow, column: number): Markup {
  const state = row.states[column];
  if (!state) return markup`<td></td>`;
  return markup`<td class="${LOOKS[state].tone}" title="${cellText(row, column)}">${LOOKS[state].sign}</td>`;
}

function nodeRow(row: GridRow, { columns }: Grid): Markup {
  const { node, scopes, endedAt, cause } = row.entry;
  const cells =
    row.states.length > 0
      ? columns.map((_, column) => cell(row, column))
      : markup`<td colspan="${Math.max(1, columns.length)}">${cause}</td>`;
  const tags = Array.from(scopes, ([type, value]) => `${type}=${value}`).join(', ');
  return markup`<tr><th scope="row">${node}</th><td>${tags}</td><td>${timeOf(endedAt)}</td>${cells}</tr>\n`;
}

const groupBody = ({ state, findings, rows }: RowGroup, grid: Grid): Markup =>
  markup`<tbody><tr class="group ${toneOf(state)}"><th scope="rowgroup" colspan="${grid.columns.length + 4}"><span class="state">${NODE_STATE_WORDS[state]}</span> ${findings} <span class="muted">&middot; ${rows.length} ${plural(rows.length, 'node')}</span></th></tr>
${rows.map((row) => nodeRow(row, grid))}</tbody>`;

/** The grid as a self-contained page without scripts. It names the properties that differ, but shows no values. */
export function gridHtml(grid: Grid): string {
  const title = `Compliance with ${grid.document}`;
  const entries = grid.rows.map(({ entry }) => entry);
  const counts = countNodes(entries);
  const shares = NODE_STATES.filter((state) => counts[state] > 0).map(
    (state) => markup`<span class="${toneOf(state)}" style="flex: ${counts[state]}"></span>`,
  );
  const headings = grid.columns.map(
    ({ name, type }) => markup`<th scope="col" class="instance" title="${type}"><span>${name}</span></th>`,
  );
  return reportPage(
    title,
    markup`<p class="muted">${title}</p>
<h1>${summarizeNodes(entries)}</h1>
<div class="bar" aria-hidden="true">${shares}</div>
<div class="card grid"><table>
<thead><tr><th scope="col">Node</th><th scope="col">Scopes</th><th scope="col">Last report</th>${headings}</tr></thead>
${groupRows(grid).map((group) => groupBody(group, grid))}
</table></div>
`,
    STYLE,
  );
}
