import type { Action } from '../run/change';
import { isPending, type InstanceResult } from '../run/events';
import { fullName, reportedInstances, summarizeRun, type RunView } from '../run/run-view';
import { toMap } from '../value/plain';
import type { ValueMap } from '../value/value';

function actionOf({ state, runsCommand }: InstanceResult): Action {
  if (runsCommand) return 'run';
  return state === 'willCreate' ? 'create' : state === 'willRemove' ? 'delete' : 'update';
}

/**
 * A plan as programs read it, in the output of `config plan` and in a plan file.
 *
 * @param showsStates Whether the states of the instance with that key may be included.
 */
export function planData(view: RunView, showsStates: (key: string) => boolean = () => true): ValueMap {
  const instances = reportedInstances(view);
  const changes = instances.flatMap((instance) => {
    const { key, type, outcome } = instance;
    if (!outcome || !isPending(outcome.state)) return [];
    const {
      target,
      desired,
      actual,
      after,
      differing,
      effects = [],
      knownAfterApply,
      plannedAgain,
      needsElevation,
      unread,
    } = outcome;
    const states = showsStates(key) && { before: actual, after };
    const remarks = { knownAfterApply, plannedAgain, needsElevation, unread };
    return {
      key,
      name: fullName(view, instance),
      type,
      action: actionOf(outcome),
      target,
      desired,
      ...states,
      differing,
      effects,
      ...remarks,
    };
  });
  const errors = instances.flatMap((instance) =>
    (instance.outcome?.problems ?? []).map(({ message }) => ({
      name: fullName(view, instance),
      type: instance.type,
      message,
    })),
  );
  const counts = Object.fromEntries(Object.entries(view.counts).filter(([, count]) => count > 0));
  return toMap({ summary: summarizeRun(view), counts, changes, errors });
}
