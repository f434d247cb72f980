import { resolve } from 'node:path';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure, errorDiagnostic, Failure } from '#shared/problem/failure';
import { PLAN_CHANGED, type RunEvent } from '#shared/run/events';
import { viewOf } from '#shared/run/run-view';
import type { Context } from '../engine/context';
import { hostsOf } from '../engine/powershell/run-hosts';
import type { RunRequest, RunResult } from '../engine/run/request';
import { runDocument, type RunServices } from '../engine/run/run';
import { Elevation } from './elevation/elevation';
import { planHashOf } from './fingerprint';
import { withJournal } from './history/run-journal';
import { asOnlyWriter } from './writer-lock';

/** A plan that an apply made for itself, with the events that show it. */
interface FreshPlan extends RunResult {
  readonly events: readonly RunEvent[];
}

/** Runs any operation on a document. Every front end of the product calls this. It never throws. */
export const run = (request: RunRequest, context: Context): Promise<RunResult> =>
  hostsOf(context).keepAliveDuring(() => (request.operation === 'set' ? apply : inspect)(request, context));

/** Changes the machine. Unless the request is `dscCompatible`, it changes only what its plan lists. */
async function apply(request: RunRequest, outer: Context): Promise<RunResult> {
  const { onEvent, dscCompatible } = request;
  const writer = {
    purpose: `applying ${nameOf(request)}`,
    onWait: onEvent && ((reason: string) => onEvent({ kind: 'waiting', reason })),
  };
  try {
    // 1. Lock.
    return await asOnlyWriter(writer, outer, async (context) => {
      const elevation = new Elevation(request, context);
      try {
        // 2. Plan, and check that the plan is the reviewed one. `config set` plans only to learn what needs elevation.
        const fresh =
          !dscCompatible || (await elevation.isWanted()) ? await makePlan(request, elevation, context) : undefined;
        const refusal = fresh && !dscCompatible ? findRefusal(request, fresh) : undefined;
        if (fresh && refusal) return refuse(request, fresh, refusal);
        await request.planObserver?.beforeApply?.();

        // 3. Elevate, before the first change, so that a refused prompt changes nothing.
        const elevator = fresh?.plan && (await elevation.forApply(fresh.plan, viewOf(fresh.events)));

        // 4. Open the journal, and 5. walk the document.
        const services = { plan: dscCompatible ? undefined : fresh?.plan, elevator };
        return await withJournal(request, context, (journalled, journal) =>
          runDocument(journalled, context, { ...services, journal }),
        );
      } finally {
        await elevation.close();
      }
    });
  } catch (error) {
    return endBeforeStart(request, asFailure(error));
  }
}

/** A get, a test, a plan or an export. It changes nothing, so it takes no lock, and prompts only when it has to. */
async function inspect(request: RunRequest, context: Context): Promise<RunResult> {
  const elevation = new Elevation(request, context);
  const services = await readServices(request, elevation, request.elevation === 'ask');
  const result = await withJournal(request, context, (journalled) => runDocument(journalled, context, services));
  await elevation.close();
  return result;
}

function nameOf({ document, configRoot }: RunRequest): string {
  return configRoot === undefined ? 'a document' : resolve(configRoot, document.file.replace(/^.*[\\/]/, ''));
}

async function readServices(request: RunRequest, elevation: Elevation, mayPrompt: boolean): Promise<RunServices> {
  const { planHashing } = request;
  return {
    elevator: await elevation.forReading(mayPrompt),
    hashPlan: planHashing && ((plan) => planHashOf(request, plan, planHashing)),
  };
}

/** Plans with the same settings as the reviewed plan, if there is one, so that the two can be compared. */
async function makePlan(request: RunRequest, elevation: Elevation, context: Context): Promise<FreshPlan> {
  const { reviewed, planObserver } = request;
  const events: RunEvent[] = [];
  const onEvent = (event: RunEvent): void => {
    events.push(event);
    planObserver?.onEvent(event);
  };
  const preview = {
    ...request,
    operation: 'preview',
    parallel: undefined,
    only: (reviewed ?? request).only,
    onEvent,
  } as const;
  const services = await readServices(request, elevation, reviewed?.readsElevated === true);
  return { ...(await runDocument(preview, context, { ...services, time: reviewed?.time })), events };
}

/** Why the plan must not be applied, if so. */
function findRefusal(
  { reviewed, keepGoing, only }: RunRequest,
  { plan, failure, events }: FreshPlan,
): Diagnostic[] | undefined {
  if (failure?.kind === 'cancelled') return [];
  const differences = reviewed?.differences(plan) ?? [];
  if (differences.length > 0) {
    const message = ['The plan has changed since it was reviewed, so nothing was applied.', ...differences].join('\n');
    return [errorDiagnostic(PLAN_CHANGED, message, { hint: 'Plan again, and review the new plan.' })];
  }
  if (!plan) return [];

  // The console applies a part of a whole plan, and names that part by the keys of top-level instances.
  const { roots, instances } = viewOf(events);
  const chosen = only && !plan.only ? only : roots;
  if (keepGoing || chosen.every((key) => instances.get(key)?.state !== 'failed')) return undefined;
  const hint = 'Put right what failed, or go on after failures (--keep-going) to apply the rest.';
  return [errorDiagnostic('plan-failed', 'Not every instance could be planned, so nothing was applied.', { hint })];
}

/** Refuses a set, and emits its plan's events so that the user sees what the plan found. */
function refuse({ onEvent }: RunRequest, { events, failure }: FreshPlan, causes: readonly Diagnostic[]): RunResult {
  const kind = causes.length === 0 && failure ? failure.kind : 'failed';
  const status = kind === 'cancelled' ? 'cancelled' : 'failed';
  for (const event of events) {
    onEvent?.(
      event.kind === 'finished' ? { ...event, status, failure: kind, problems: [...event.problems, ...causes] } : event,
    );
  }
  return { failure: new Failure(kind, [...(failure?.diagnostics ?? []), ...causes]) };
}

/** Ends a run that never reached the engine, with the events that the engine would have given. */
function endBeforeStart({ operation, document, onEvent }: RunRequest, failure: Failure): RunResult {
  const now = new Date().toISOString();
  const status = failure.kind === 'cancelled' ? 'cancelled' : 'failed';
  onEvent?.({ kind: 'started', operation, file: document.file, startedAt: now });
  onEvent?.({
    kind: 'finished',
    endedAt: now,
    status,
    failure: failure.kind,
    problems: [...failure.diagnostics],
    restarts: [],
  });
  return { failure };
}
