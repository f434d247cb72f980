import { hostname } from 'node:os';
import { isReportFormat, renderReport, type ReportFormat } from '#shared/render/report';
import type { Operation, RunEvent } from '#shared/run/events';
import { viewOf, type RunView } from '#shared/run/run-view';
import { createRunner } from '../../../apply/runner';
import { printValue, type DataFormat } from '../../output/print';
import { followRun } from '../../output/progress';
import type { Session } from '../../session';
import type { RunOptions } from './options';
import { readConfiguration } from './read-configuration';

interface Options extends RunOptions {
  readonly format: DataFormat | ReportFormat | 'diff' | undefined;
  readonly noHistory?: boolean;
}

/** Runs the document and prints its results. A failure is thrown only after the results so far are out. */
export async function runDocument(operation: Operation, options: Options, session: Session): Promise<RunView> {
  const { format, parallel, keepGoing, only } = options;
  const elevation = options.elevate ? 'ask' : undefined;
  const { stdout, trace, globals } = session;
  const configuration = await readConfiguration(options, session);

  const events: RunEvent[] = [];
  const follow = await followRun(trace, globals.progressFormat);
  const onEvent = (event: RunEvent): void => {
    follow(event);
    if (event.kind !== 'message' || isReportFormat(format)) events.push(event);
  };
  const run = createRunner({ startedBy: 'command-line', journal: options.noHistory ? 'none' : 'sets' });
  const { printed, failure } = await run(
    { ...configuration, operation, parallel, keepGoing, only: only.length > 0 ? only : undefined, elevation, onEvent },
    session.context,
  );

  const view = viewOf(events);
  // A pipeline needs its report most when nothing could run.
  if (isReportFormat(format)) await stdout.write(await renderReport(format, view, { host: hostname() }));
  else if (printed && format === 'diff')
    await stdout.write((await import('../../output/run-text')).runText(view, stdout.style));
  else if (printed && format !== 'diff') await printValue(stdout, printed, format);
  if (failure) throw failure;
  return view;
}
