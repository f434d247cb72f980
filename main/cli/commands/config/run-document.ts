import { hostname } from 'node:os';
import { isReportFormat, renderReport, type ReportFormat } from '#shared/render/report';
import type { Operation, RunEvent } from '#shared/run/events';
import { viewOf, type RunView } from '#shared/run/run-view';
import type { Value } from '#shared/value/value';
import { run } from '../../../apply/apply';
import type { RunRequest, RunResult } from '../../../engine/run/request';
import { printValue, type DataFormat } from '../../output/print';
import { followRun } from '../../output/progress';
import type { Session } from '../../session';
import type { RunOptions } from './options';
import { readConfiguration } from './read-configuration';

export type RunFormat = DataFormat | ReportFormat | 'diff' | undefined;

export interface FinishedRun extends RunResult {
  readonly view: RunView;
}

/** Shows the messages and the progress of a run on standard error, and keeps its events. */
export async function recordRun({ trace, globals }: Session, format: RunFormat, { isQuiet = false } = {}) {
  const events: RunEvent[] = [];
  const follow = isQuiet ? undefined : await followRun(trace, globals.progressFormat);
  const onEvent = (event: RunEvent): void => {
    follow?.(event);
    if (event.kind !== 'message' || isReportFormat(format)) events.push(event);
  };
  return { onEvent, view: (): RunView => viewOf(events) };
}

export async function runAndRecord(request: RunRequest, format: RunFormat, session: Session): Promise<FinishedRun> {
  const { onEvent, view } = await recordRun(session, format);
  const result = await run({ ...request, onEvent }, session.context);
  return { ...result, view: view() };
}

/** @param data What the data formats print. Without it nothing ran, and only a report is printed. */
export async function printRun(
  view: RunView,
  data: Value | undefined,
  format: RunFormat,
  { stdout }: Session,
): Promise<void> {
  // A pipeline needs its report most when nothing could run.
  if (isReportFormat(format)) await stdout.write(await renderReport(format, view, { host: hostname() }));
  else if (data === undefined) return;
  else if (format !== 'diff') await printValue(stdout, data, format);
  else await stdout.write((await import('../../output/run-text')).runText(view, stdout.style));
}

export const selectionOf = ({ only }: Pick<RunOptions, 'only'>): readonly string[] | undefined =>
  only.length > 0 ? only : undefined;

interface Options extends RunOptions {
  readonly format: RunFormat;
  readonly noHistory?: boolean;
}

/** Runs the document as Microsoft's `dsc` would. A failure is thrown only after the results so far are printed. */
export async function runDocument(operation: Operation, options: Options, session: Session): Promise<RunView> {
  const { format, parallel, keepGoing, elevate, noHistory } = options;
  const request: RunRequest = {
    ...(await readConfiguration(options, session)),
    operation,
    parallel,
    keepGoing,
    only: selectionOf(options),
    dscCompatible: true,
    elevation: elevate ? 'ask' : undefined,
    startedBy: operation === 'set' && !noHistory ? 'command-line' : undefined,
  };
  const { view, printed, failure } = await runAndRecord(request, format, session);
  await printRun(view, printed, format, session);
  if (failure) throw failure;
  return view;
}
