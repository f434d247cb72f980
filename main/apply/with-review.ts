import { failure } from '#shared/problem/failure';
import { PLAN_CHANGED, type RunEvent } from '#shared/run/events';
import type { Context } from '../engine/context';
import type { RunResult } from '../engine/run/request';
import { runConfiguration } from '../engine/run/run';
import { withElevation } from './elevation/with-elevation';
import { endBeforeStart, rehearse, type Order, type OrderRunner, type RunDecorator } from './order';
import { Sealer } from './seal';

/** Ends the preview with its seal. One that stopped short, or that found no plan at all, has none. */
const sealing =
  (run: OrderRunner, sealer: Sealer): OrderRunner =>
  (order, context) => {
    const onEvent = (event: RunEvent): void => {
      sealer.noteEvent(event);
      const isWhole = event.kind === 'finished' && event.problems.length === 0;
      order.onEvent?.(isWhole ? { ...event, seal: sealer.seal() } : event);
    };
    const wrappers = [sealer.noteTurn, ...(order.wrappers ?? [])];
    return run({ ...order, pinned: sealer.pinned, wrappers, onEvent }, context);
  };

/** If the plan is no longer the one that was reviewed, the events are those of the new preview. */
async function applyAsReviewed(run: OrderRunner, order: Order, context: Context): Promise<RunResult> {
  const sealer = new Sealer(order, order.reviewed);
  order.onEvent?.({ kind: 'waiting', reason: 'Checking that the plan still holds.' });
  const { events, view, report } = await rehearse(
    { ...order, only: undefined },
    context,
    sealing(withElevation(runConfiguration), sealer),
  );
  if (view.seal === undefined) return endBeforeStart(order, report.failure);
  if (view.seal === order.reviewed) {
    return run({ ...order, pinned: sealer.pinned, plan: order.only ? undefined : view }, context);
  }

  const refusal = failure('failed', 'The plan has changed since it was reviewed, so nothing was applied.', {
    code: PLAN_CHANGED,
    hint: 'Review the new plan.',
  });
  const ending = { status: 'failed' as const, failure: refusal.kind, problems: [...refusal.diagnostics] };
  for (const event of events) {
    order.onEvent?.(event.kind === 'finished' ? { ...event, ...ending } : event);
  }
  return { failure: refusal };
}

/** Seals previews, and holds a set to the seal that it is given. It belongs inside the lock. */
export const withReview: RunDecorator = (run) => (order, context) =>
  order.operation === 'set' ? applyAsReviewed(run, order, context) : sealing(run, new Sealer(order))(order, context);
