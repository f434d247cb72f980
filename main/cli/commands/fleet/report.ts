import { gridCsv } from '#shared/fleet/grid-csv';
import { gridHtml } from '#shared/fleet/grid-html';
import { NODE_STATES } from '#shared/fleet/summary';
import { filterRows } from '#shared/fleet/totals';
import { failure, messageOf } from '#shared/problem/failure';
import { openReportsFor } from '../../../fleet/reports/report-store';
import { formatFor, outputFormat } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { choice, repeated } from '../../parsing/options';
import { fleetOptions } from './options';
import { nodePrinter } from './print-nodes';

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
    const { store, document } = await openReportsFor(file, context);
    const whole = await store.grid(document);
    if (whole.rows.length === 0) {
      throw failure('argument', `No node has reported on ${file}.`, { hint: "Run 'fleet test' first." });
    }
    const grid = { ...whole, rows: filterRows(whole.rows, { scopes, states: new Set(states) }) };
    const format = formatFor(stdout, chosen, 'diff');
    if (format === 'csv' || format === 'html') return stdout.write((format === 'csv' ? gridCsv : gridHtml)(grid));

    const printer = nodePrinter(stdout, format);
    for (const { entry } of grid.rows) {
      const report = await store.read(entry.id).catch((error: unknown) => context.log('warn', messageOf(error)));
      if (report) await printer.print(entry, report);
    }
    await printer.finish();
  },
});
