import { z } from 'zod';
import { summarize } from '../problem/diagnostic';
import { propertyChanges } from '../render/property-changes';
import type { InstanceState } from '../run/events';
import { fullName, reportedInstances, type RunView } from '../run/run-view';
import { formatJson } from '../value/json';
import { byName, looseModel } from '../value/model';
import { toValue } from '../value/plain';
import { reportHeadShape, type NodeReport } from './report';

/** A node's compliance, from worst to best. `changed` means that its last run corrected it. */
export const NODE_STATES = ['unreachable', 'failed', 'differs', 'notChecked', 'changed', 'matches'] as const;
export type NodeState = (typeof NODE_STATES)[number];

const summaryShape = {
  ...reportHeadShape,
  state: z.enum(NODE_STATES).describe('Where the node stands.'),
  counts: byName(z.coerce.bigint()).describe('How many instances ended in each state.'),
  cause: z.string().optional().describe('The first reason for a failure, in one line.'),
};
export type ReportSummary = z.output<z.ZodObject<typeof summaryShape>>;

export const reportEntryModel = looseModel({
  id: z.string(),
  ...summaryShape,
  difference: z.string().optional().describe('The same text for all nodes that differ or fail in the same way.'),
}).meta({ title: 'Report entry', description: 'A stored report, without its events.' });
export type ReportEntry = z.output<typeof reportEntryModel>;

/** One instance of one node in the grid. A tuple, since a large fleet has hundreds of thousands. */
export type Cell = readonly [key: string, name: string, type: string, state: InstanceState, differing: string];

const DRIFT = new Set<InstanceState>(['differs', 'willCreate', 'willChange', 'willRemove']);
export const isDrift = (state: InstanceState | undefined): boolean => state !== undefined && DRIFT.has(state);

function stateOf({ status }: NodeReport, { counts }: RunView): NodeState {
  if (status === 'unreachable' || status === 'failed') return status;
  if ([...DRIFT].some((state) => counts[state] > 0)) return 'differs';
  if (status !== 'succeeded') return 'notChecked';
  return counts.changed > 0 ? 'changed' : 'matches';
}

function causeOf(view: RunView): string | undefined {
  const failed = reportedInstances(view).find(({ state }) => state === 'failed');
  const [own] = view.problems;
  const [ofInstance] = failed?.outcome?.problems ?? [];
  return own ? summarize(own) : ofInstance?.message;
}

export function summaryOf(report: NodeReport, view: RunView): ReportSummary {
  const { events: _events, problems: _problems, ...head } = report;
  const counts = new Map(
    Object.entries(view.counts).flatMap(([state, count]) => (count > 0 ? [[state, BigInt(count)]] : [])),
  );
  return { ...head, state: stateOf(report, view), counts, cause: causeOf(view) };
}

export const cellsOf = (view: RunView): Cell[] =>
  reportedInstances(view).map((instance) => [
    instance.key,
    fullName(view, instance),
    instance.type,
    instance.state,
    instance.outcome?.differing.join(', ') ?? '',
  ]);

/** A node's drift and failures as text: the instances, properties and values. Empty if there are none. */
export function describeDifference(view: RunView): string {
  const faults = reportedInstances(view).flatMap(({ key, state, outcome }) => {
    if (!outcome || !(isDrift(state) || state === 'failed')) return [];
    const changes = propertyChanges(outcome).filter(({ status }) => status === 'differing');
    const values = changes.map(({ name, before, after }) => [name, before, after]);
    // The user reviews one node's plan for its whole group, so the desired state must be the same too.
    const target = view.operation === 'preview' ? outcome.desired : undefined;
    const effects = outcome.effects?.map((it) =>
      it.kind === 'message' || it.kind === 'item'
        ? it
        : [
            it.action,
            it.path,
            it.entries,
            it.diff?.flatMap((line) => (line.kind === 'added' || line.kind === 'removed' ? line.text : [])),
          ],
    );
    return formatJson(
      toValue([key, target, values, ...(effects ?? []), outcome.problems.map(({ message }) => message)]),
    );
  });
  return faults.join('\n');
}
