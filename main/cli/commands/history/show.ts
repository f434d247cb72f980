import { isReportFormat, renderReport, REPORT_FORMATS } from '#shared/render/report';
import { outputFormat, printValue } from '../../output/print';
import { runText } from '../../output/run-text';
import { defineCommand } from '../../parsing/command';
import { runData } from './run-data';
import { openRun, runId } from './run-id';

export const command = defineCommand({
  examples: {
    'Read what the last run did': 'history show latest -o diff',
    'Save it as a page': 'history show latest -o html > report.html',
  },
  options: { id: runId('<id>', 'The run'), format: outputFormat(['diff', ...REPORT_FORMATS]) },
  async run({ id, format }, session) {
    const { stdout } = session;
    const run = await openRun(id, session);
    if (isReportFormat(format)) await stdout.write(await renderReport(format, run.view, run.entry));
    else if (format === 'diff') await stdout.write(runText(run.view, stdout.style));
    else await printValue(stdout, runData(run), format);
  },
});
