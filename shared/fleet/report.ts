import { z } from 'zod';
import type { Diagnostic } from '../problem/diagnostic';
import { diagnosticModel } from '../problem/diagnostic-model';
import { errorDiagnostic } from '../problem/failure';
import { runEventModel } from '../run/event-model';
import type { RunEvent } from '../run/events';
import { applyEvents, viewOf, type RunView } from '../run/run-view';
import { byName, looseModel } from '../value/model';

/** `preview` is a set in what-if mode. */
export const FLEET_OPERATIONS = ['test', 'preview', 'set'] as const;
export type FleetOperation = (typeof FLEET_OPERATIONS)[number];

/** `succeeded` means that the run finished, with or without drift. `skipped` means that it never started. */
const REPORT_STATUSES = ['succeeded', 'failed', 'cancelled', 'unreachable', 'skipped'] as const;
export type ReportStatus = (typeof REPORT_STATUSES)[number];

const time = z.iso.datetime({ offset: true });

/** The fields of a report other than the run's events and problems. */
export const reportHeadShape = {
  node: z.string().min(1).describe("The node's name."),
  scopes: byName(z.string())
    .default(() => new Map())
    .describe("The node's value for each scope type at the time of the run."),
  document: z.string().min(1).describe("The document's path from the workspace, with forward slashes."),
  operation: z.enum(FLEET_OPERATIONS),
  source: z.enum(['push', 'agent']).default('agent').describe('Whether Ansible or an agent on the node ran it.'),
  startedAt: time,
  endedAt: time,
  status: z.enum(REPORT_STATUSES),
};

export const nodeReportModel = looseModel({
  ...reportHeadShape,
  events: z.array(runEventModel).default([]).describe('The events of the run, with every secret masked.'),
  problems: z
    .array(diagnosticModel)
    .default([])
    .describe('Why the node was not reached, or its run did not start or broke off.'),
}).meta({ title: 'Node report', description: 'What one run of one document found on one node.' });
export type NodeReport = z.output<typeof nodeReportModel>;

/** The fields of a report that are known before the run. */
export type ReportHead = Pick<NodeReport, 'node' | 'scopes' | 'document' | 'operation' | 'source' | 'startedAt'>;

/** The report for a node on which nothing ran. */
export const reportWithoutRun = (
  subject: ReportHead,
  status: Exclude<ReportStatus, 'succeeded'>,
  problems: readonly Diagnostic[],
): NodeReport => ({ ...subject, endedAt: new Date().toISOString(), status, events: [], problems: [...problems] });

/** Uses this machine's clock, so that the reports of several nodes can be ordered. */
export function reportOfRun(subject: ReportHead, events: readonly RunEvent[]): NodeReport {
  const last = events.at(-1);
  const brokeOff = errorDiagnostic('interrupted', 'The run broke off before its end.', {
    hint: 'Test the node to see where it stands.',
  });
  return {
    ...subject,
    endedAt: new Date().toISOString(),
    status: last?.kind === 'finished' ? last.status : 'failed',
    events: events.map(withoutResult),
    problems: last?.kind === 'finished' ? [] : [brokeOff],
  };
}

/** Drops an outcome's `result`, which only repeats its states. */
export function withoutResult(event: RunEvent): RunEvent {
  if (event.kind !== 'instanceFinished') return event;
  const { result: _result, ...outcome } = event.outcome;
  return { ...event, outcome };
}

/** Turns a report into the view of a local run. The view is always finished, even if events are missing. */
export function viewOfReport({
  operation,
  document,
  startedAt,
  endedAt,
  status,
  events,
  problems,
}: NodeReport): RunView {
  const view = viewOf([{ kind: 'started', operation, file: document, startedAt }, ...events]);
  return applyEvents(view, [
    {
      kind: 'finished',
      endedAt: view.endedAt ?? endedAt,
      status: status === 'unreachable' ? 'failed' : status === 'skipped' ? 'cancelled' : status,
      problems: [...problems, ...view.problems],
      restarts: [...view.restarts],
    },
  ]);
}
