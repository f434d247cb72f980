import { gridCsv } from '#shared/fleet/grid-csv';
import { gridHtml } from '#shared/fleet/grid-html';
import { NODE_STATES } from '#shared/fleet/summary';
import { filterRows, summarizeNodes } from '#shared/fleet/totals';
import { failure } from '#shared/problem/failure';
import { reportsOf } from '../../../workspace/reports/workspace-reports';
import { outputFormat, printValue } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { choice, repeated } from '../../parsing/options';
import { nodeText, nodeValue } from './node-text';
import { fleetOptions } from './options';

export const command = defineCommand({
  details: 'It reads the reports that pushes and agents have left on this machine, and reaches no node.',
  examples: {
    'Save the compliance grid for a spreadsheet': 'fleet report -f web.dsc.yaml -o csv > compliance.csv',
    'See what differs in production': 'fleet report -f web.dsc.yaml --scope Environment=Production --state differs',
  },
  options: {
    file: fleetOptions.file,
    scopes: fleetOptions.scopes,
    states: repeated(choice('--state <state>', 'Only nodes in this state. May be repeated.', NODE_STATES)),
    format: outputFormat(['diff', 'csv', 'html'], 'diff'),
  },
  async run({ file, scopes, states, format: chosen }, { context, stdout }) {
    const { store, document } = await reportsOf(file, context);
    const whole = await store.grid(document);
    if (whole.rows.length === 0) {
      throw failure('argument', `No node has reported on ${file}.`, { hint: "Run 'fleet test' first." });
    }
    const grid = { ...whole, rows: filterRows(whole.rows, { scopes, states: new Set(states) }) };
    const format = chosen ?? (stdout.isTerminal ? 'diff' : 'json');
    if (format === 'csv' || format === 'html') return stdout.write((format === 'csv' ? gridCsv : gridHtml)(grid));

    const entries = grid.rows.map(({ entry }) => entry);
    for (const [index, entry] of entries.entries()) {
      const report = await store.read(entry.id);
      if (!report) continue;
      if (format === 'yaml' && index > 0) await stdout.write('---\n');
      if (format === 'diff') await stdout.write(nodeText(entry, report, stdout.style));
      else await printValue(stdout, nodeValue(entry, report), format);
    }
    if (format === 'diff') await stdout.write(`\n${stdout.style.bold(summarizeNodes(entries))}\n`);
  },
});
