import { isElevated } from '#platform/elevation';
import { asFailure, failure } from '#shared/problem/failure';
import { instanceKey, NEEDS_ELEVATION } from '#shared/run/events';
import { fullName, reportedInstances, type RunView } from '#shared/run/run-view';
import { firstFew } from '#shared/text/words';
import { EMPTY_MAP } from '#shared/value/value';
import type { Context } from '../../engine/context';
import { needsElevation } from '../../engine/run/effects';
import { unaskedStep } from '../../engine/run/foresight';
import type { RunResult } from '../../engine/run/request';
import { runConfiguration } from '../../engine/run/run';
import type { TurnWrapper } from '../../engine/run/turn';
import { endBeforeStart, rehearse, type Order, type OrderRunner, type RunDecorator } from '../order';
import type { Helper } from './helper';
import { startHelper } from './start-helper';

const NAMES_SHOWN = 10;
const LACK_OF_RIGHTS = new Set(['security-context', 'denied']);

/** A reading is tried with the user's own rights, unless a directive forbids that, and else goes to `elevated`. */
const whereRightsLack =
  (elevated: TurnWrapper): TurnWrapper =>
  async (turn, next) => {
    if (turn.mustElevate) return elevated(turn, next);
    try {
      return await next(turn);
    } catch (error) {
      const { kind, diagnostics } = asFailure(error);
      // An outside resource does not say why it failed in any way that a program could read.
      const isOutside = turn.resource.entry.implementation !== 'built-in';
      const mayBeRights = kind === 'failed' && (isOutside || diagnostics.some(({ code }) => LACK_OF_RIGHTS.has(code)));
      if (mayBeRights && (await needsElevation(turn))) return elevated(turn, next);
      throw error;
    }
  };

const through =
  (helper: () => Promise<Helper>): TurnWrapper =>
  async (turn, next) => ({
    ...(await next({ ...turn, resource: (await helper()).resourceFor(turn) })),
    needsElevation: true,
  });

const refuse: TurnWrapper = () =>
  Promise.reject(
    failure('failed', 'It needs elevation, which was not asked for.', {
      code: NEEDS_ELEVATION,
      hint: 'Run it again with elevation.',
    }),
  );

/** In a preview, what cannot be read may well change. An assertion is left for the set to judge. */
const leaveUnread: TurnWrapper = async ({ operation, resource, request, context }) => {
  const step = unaskedStep(await resource.markSecrets(request.input ?? EMPTY_MAP, context));
  return { ...step, state: operation === 'preview' ? step.state : 'matches', unread: true, needsElevation: true };
};

const adding = (order: Order, wrapper: TurnWrapper): Order => ({
  ...order,
  mayElevate: true,
  wrappers: [...(order.wrappers ?? []), wrapper],
});

const deferring =
  (run: OrderRunner): OrderRunner =>
  (order, context) =>
    run(adding(order, whereRightsLack(order.operation === 'preview' ? leaveUnread : refuse)), context);

/** A run that changes nothing can wait with its prompt until an instance needs it. */
async function readElevated(run: OrderRunner, order: Order, context: Context): Promise<RunResult> {
  let started: Promise<Helper> | undefined;
  const report = await run(adding(order, whereRightsLack(through(() => (started ??= startHelper(context))))), context);
  await (await started?.catch(() => undefined))?.close();
  return report;
}

function listedIn(plan: RunView): Map<string, string> {
  const needing = reportedInstances(plan).filter(({ outcome }) => outcome?.needsElevation);
  return new Map(needing.map((instance) => [instance.key, fullName(plan, instance)]));
}

function announce(names: readonly string[], { onEvent }: Order): void {
  const quoted = names.map((name) => `'${name}'`);
  onEvent?.({ kind: 'waiting', reason: `Waiting for permission to run elevated: ${firstFew(quoted, NAMES_SHOWN)}.` });
}

/** The prompt comes before the first change, and covers the instances that the plan lists and no others. */
async function setElevated(run: OrderRunner, order: Order, context: Context): Promise<RunResult> {
  const listed = listedIn(order.plan ?? (await rehearse(order, context, deferring(runConfiguration))).view);
  if (listed.size === 0) return deferring(run)(order, context);
  announce([...listed.values()], order);
  const helper = await startHelper(context);
  const elevated = through(() => Promise.resolve(helper));
  // A group is listed in place of its children when the preview could not open it.
  const isInListed = (key: string): boolean =>
    [...listed.keys()].some((group) => key.startsWith(instanceKey('', group)));
  const wrapper: TurnWrapper = async (turn, next) => {
    if (listed.has(turn.key) || (isInListed(turn.key) && (await needsElevation(turn)))) return elevated(turn, next);
    return turn.mustElevate ? refuse(turn, next) : next(turn);
  };
  const report = await run(adding(order, wrapper), context);
  await helper.close();
  return report;
}

/** Hands the instances that need elevation to one helper process. All else of the run stays with the user. */
export const withElevation: RunDecorator = (run) => async (order, context) => {
  if (order.elevation === undefined || (await isElevated(context))) return run(order, context);
  if (order.elevation === 'defer') return deferring(run)(order, context);
  if (order.operation !== 'set') return readElevated(run, order, context);
  return setElevated(run, order, context).catch((error: unknown) => endBeforeStart(order, error));
};
