import { setTimeout as pause } from 'node:timers/promises';
import { summarize } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import type { Check, Compliance } from '#shared/run/compliance';
import type { RunEvent } from '#shared/run/events';
import { fullName, reportedInstances, totalOf, viewOf, type RunView } from '#shared/run/run-view';
import type { Context } from '../engine/context';
import type { RunRequest, RunResult } from '../engine/run/request';
import { run } from './apply';

export interface Watch {
  /** Loads the configuration for each round. If it fails, only that round fails. */
  readonly source: (context: Context) => Promise<Omit<RunRequest, 'operation' | 'onEvent'>>;
  readonly sink: (check: Check) => Promise<void> | void;
  /** From the end of one round to the start of the next, so that rounds never overlap or pile up. */
  readonly intervalSeconds: number;
  readonly remediate: boolean;
  /** Recorded in the history for each remediation. Checks are not recorded: they would crowd out other runs. */
  readonly startedBy: RunRequest['startedBy'];
  /** Lets a caller wrap each run, as the agent does to add a report. */
  readonly run?: (request: RunRequest, context: Context) => Promise<RunResult>;
  /** Creates a context for each run, since a context cannot be reused. */
  readonly newContext: () => Promise<Context>;
  readonly signal: AbortSignal;
}

type CheckResult = Omit<Check, 'checkedAt' | 'status'>;

const NOTHING: CheckResult = { total: 0, drifted: [], remediated: [], errors: [], restarts: [] };

async function runOnce(request: RunRequest, watch: Watch): Promise<{ view: RunView; errors: string[] }> {
  const context = await watch.newContext();
  const events: RunEvent[] = [];
  const onEvent = (event: RunEvent): void => {
    if (event.kind === 'message') context.log(event.level, event.text);
    else if (event.kind === 'waiting') context.log('warn', event.reason);
    else events.push(event);
  };
  const { failure } = await (watch.run ?? run)({ ...request, onEvent }, context);
  return { view: viewOf(events), errors: failure?.diagnostics.map(summarize) ?? [] };
}

const driftedIn = (view: RunView): Map<string, string> =>
  new Map(reportedInstances(view).flatMap((it) => (it.state === 'differs' ? [[it.key, fullName(view, it)]] : [])));

async function checkOnce(watch: Watch): Promise<CheckResult> {
  const configuration = await watch.source(await watch.newContext());
  const test = () => runOnce({ ...configuration, operation: 'test', assumeUnchanged: true }, watch);
  const before = await test();
  const found = driftedIn(before.view);
  const total = totalOf(before.view.counts);
  if (!watch.remediate || found.size === 0) {
    return { ...NOTHING, total, drifted: [...found.values()], errors: before.errors };
  }
  // Apply the whole document: an instance that matches now may still react to a change, such as by reloading.
  const set = await runOnce(
    { ...configuration, operation: 'set', keepGoing: true, unattended: true, startedBy: watch.startedBy },
    watch,
  );
  const after = await test();
  return {
    total,
    drifted: [...driftedIn(after.view).values()],
    remediated: [...found].flatMap(([key, name]) => (after.view.instances.get(key)?.state === 'matches' ? name : [])),
    errors: [...new Set([...set.errors, ...after.errors])],
    restarts: set.view.restarts,
  };
}

function statusOf({ errors, drifted, remediated }: CheckResult): Compliance {
  if (errors.length > 0) return 'failed';
  if (drifted.length > 0) return 'drifted';
  return remediated.length > 0 ? 'remediated' : 'compliant';
}

/**
 * Tests a configuration at once and then at each interval, until the signal aborts. A failed round does not stop it.
 */
export async function watchDrift(watch: Watch): Promise<void> {
  const { signal, sink, intervalSeconds } = watch;
  const isOver = (): boolean => signal.aborted;
  while (!isOver()) {
    const checkedAt = new Date().toISOString();
    const findings = await checkOnce(watch).catch((error: unknown) => ({
      ...NOTHING,
      errors: asFailure(error).diagnostics.map(summarize),
    }));
    if (isOver()) return;
    await sink({ checkedAt, status: statusOf(findings), ...findings });
    await pause(intervalSeconds * 1000, undefined, { signal }).catch(() => undefined);
  }
}
