import { builtInNamed } from '#resources/built-ins';
import type { ProposedRevert } from '#resources/kit/built-in';
import { mergeLists } from '#resources/revert/merge-data';
import { existsIn } from '#shared/run/change';
import { quotedList } from '#shared/text/words';
import { formatJson } from '#shared/value/json';
import { holdsRedacted } from '#shared/value/redacted';
import { EMPTY_MAP, equals, isList, isMap, valueAt, withEntry, type Value, type ValueMap } from '#shared/value/value';
import { withoutRedacted } from './current-states';
import { cannotRevert, type ChangedInstance, type CurrentState, type RevertPlan } from './instances';
import { translate, withModulePath } from './powershell';

const isSame = (left: Value | undefined, right: Value | undefined): boolean =>
  left === undefined || right === undefined ? left === right : equals(left, right);

interface RestoredProperties {
  /** May still hold redacted values. */
  readonly properties: ValueMap;
  /** The properties whose old value is restored. */
  readonly restored: readonly string[];
  /** The properties that the run set and that had no value before. */
  readonly added?: readonly string[];
}

/** The instance as it was asked for, with the old value of each property that the run changed. */
function changeBack(desired: ValueMap, before: ValueMap, isChanged: (name: string) => boolean): RestoredProperties {
  const properties = new Map(desired);
  const restored = [...before.keys()].filter(isChanged);
  for (const [name, value] of before) if (desired.has(name) || restored.includes(name)) properties.set(name, value);
  const added = [...desired.keys()].filter((name) => !before.has(name) && name !== '_exist' && isChanged(name));
  for (const name of added) properties.delete(name);
  return { properties, restored, added };
}

/** Keeps what others have changed since: a list is merged, and any other property is a conflict. */
function mergeWithNow(
  { properties: proposed, restored, added }: RestoredProperties,
  { outcome, info }: ChangedInstance,
  { state, differing }: CurrentState,
  force: boolean,
): RestoredProperties & { conflicts: string[] } {
  const properties = new Map(proposed);
  const conflicts: string[] = [];
  for (const [name, before] of proposed) {
    const [after, now] = [valueAt(outcome.after, [name]), state.get(name)];
    if (now === undefined || info.keys.includes(name) || isSame(now, before) || isSame(now, after)) continue;
    if (!restored.includes(name)) properties.set(name, now);
    else if (isList(before) && isList(after) && isList(now)) properties.set(name, mergeLists(before, after, now));
    else if (differing.includes(name) || !outcome.desired?.has(name)) {
      conflicts.push(name);
      if (!force) properties.set(name, now);
    }
  }
  return {
    properties,
    restored: force ? restored : restored.filter((name) => !conflicts.includes(name)),
    added,
    conflicts,
  };
}

/** What has happened to the instance as a whole since the run, if that is a conflict. */
function findConflict(
  { info }: ChangedInstance,
  { state, differing }: CurrentState,
  wasCreated: boolean,
  wasRemoved: boolean,
) {
  if (!existsIn(state)) return wasCreated || wasRemoved ? undefined : 'It has been removed';
  if (wasCreated) return differing.length > 0 ? `It has had ${quotedList(differing)} changed` : undefined;
  const isAsBefore = [...info.before].every(([name, value]) => isSame(state.get(name), value));
  return wasRemoved && !isAsBefore ? 'It has been created again' : undefined;
}

/**
 * Undoes a change from the states that the resource reported, which works for any resource.
 *
 * @param now Without it, no conflict can be found.
 */
function revertFromStates(instance: ChangedInstance, now: CurrentState | undefined, force: boolean): RevertPlan {
  const { outcome, info } = instance;
  const { actual, after, desired = EMPTY_MAP, differing } = outcome;
  if (!isMap(actual) || !isMap(after)) return cannotRevert('Its resource reported no state to go back to.');
  const { before } = info;
  const wasCreated = actual.get('_exist') === false;
  const wasRemoved = after.get('_exist') === false || desired.get('_exist') === false;
  if (wasCreated && !info.canRemove)
    return cannotRevert('It was created, and its resource cannot remove what it creates.');

  const isChanged = (name: string): boolean => differing.includes(name) || !isSame(actual.get(name), after.get(name));
  let proposal: RestoredProperties;
  if (wasCreated) proposal = { properties: withEntry(desired, '_exist', false), restored: [] };
  else if (!wasRemoved) proposal = changeBack(desired, before, isChanged);
  else proposal = { properties: new Map([...desired, ...before, ['_exist', true]]), restored: [...before.keys()] };

  let conflict = now && findConflict(instance, now, wasCreated, wasRemoved);
  if (conflict !== undefined && !force) return { steps: [], unrestorable: [], conflict: `${conflict} since the run.` };
  if (now && conflict === undefined && !wasCreated && !wasRemoved) {
    const { conflicts, ...merged } = mergeWithNow(proposal, instance, now, force);
    if (conflicts.length > 0) conflict = `It has had ${quotedList(conflicts)} changed`;
    if (conflict !== undefined && merged.restored.length === 0)
      return { steps: [], unrestorable: [], conflict: `${conflict} since the run.` };
    proposal = merged;
  }
  const plan = planSteps(instance, proposal, { before: actual, after, wasCreated, wasRemoved });
  return { ...plan, conflict: conflict && `${conflict} since the run.` };
}

/** Leaves out what is a secret, and lets the type add what its states do not tell. */
function planSteps(
  { type, outcome, info }: ChangedInstance,
  { properties, restored, added = [] }: RestoredProperties,
  change: Pick<ProposedRevert, 'before' | 'after' | 'wasCreated' | 'wasRemoved'>,
): RevertPlan {
  const { wasCreated, wasRemoved } = change;
  const { desired = EMPTY_MAP } = outcome;
  const redacted = [...properties].filter(([, value]) => holdsRedacted(value)).map(([name]) => name);
  const needed = [...redacted, ...added].filter((name) => info.keys.includes(name) || info.required.includes(name));
  const neededSecrets = needed.filter((name) => redacted.includes(name));
  if (neededSecrets.length > 0)
    return cannotRevert(`It cannot be undone without the secret in ${quotedList(neededSecrets)}.`);
  if (needed.length > 0)
    return cannotRevert(`There was no value for ${quotedList(needed)} before, and its resource needs one.`);
  if (wasCreated && redacted.length > 0 && info.keys.length === 0 && properties.size - redacted.length <= 1) {
    return cannotRevert(`Only the secret in ${quotedList(redacted)} says what was created.`);
  }

  const unrestorable = [
    ...(redacted.length > 0 && !wasCreated
      ? [`The history keeps no secret, so ${quotedList(redacted)} is not put back.`]
      : []),
    ...(added.length > 0
      ? [`There was no value for ${quotedList(added)} before, and a document cannot unset one.`]
      : []),
  ];
  if (!wasCreated && !wasRemoved && restored.every((name) => redacted.includes(name))) {
    return unrestorable.length > 0
      ? { steps: [], unrestorable }
      : cannotRevert('Nothing that it changed can be set by a document.');
  }
  const known = withoutRedacted(properties);
  const fields = withoutRedacted(info.fields);
  const adjust = builtInNamed(type)?.revert;
  const items = (outcome.effects ?? []).filter((effect) => effect.kind === 'item');
  const proposed = {
    ...change,
    properties: known,
    restored,
    desired,
    items,
    folder: info.folder,
  };
  const adjusted = adjust?.(proposed) ?? { properties: known };
  const { earlier = [], later = [] } = adjusted;
  return {
    steps: [...earlier, ...(adjusted.properties ? [{ type, properties: adjusted.properties, fields }] : []), ...later],
    unrestorable: adjusted.unrestorable === undefined ? unrestorable : [...unrestorable, adjusted.unrestorable],
  };
}

/**
 * By instance key.
 *
 * @param instances The last change comes first.
 */
export function revertAllFromStates(
  instances: readonly ChangedInstance[],
  states: ReadonlyMap<string, CurrentState>,
  force: boolean,
): Map<string, RevertPlan> {
  const plans = new Map<string, RevertPlan>();
  // Two instances that find the same state manage the same thing. The earlier one sees it with the later one undone.
  const undone = new Map<string, ValueMap>();
  for (const recorded of instances) {
    const { instance, now: found, toInput } = translate(recorded, states.get(recorded.key));
    const { key, name: instanceName, type, outcome } = instance;
    const identity = `${type} ${formatJson(found?.state ?? null)}`;
    const state = found && undone.get(identity);
    const isChangedAgain = (name: string): boolean => !isSame(state?.get(name), valueAt(outcome.after, [name]));
    const now = found && state ? { state, differing: found.differing.filter(isChangedAgain) } : found;
    const plan = revertFromStates(instance, now, force);
    const steps = plan.steps.map((step) =>
      withModulePath({ ...step, properties: toInput(step.properties) }, instanceName, instance),
    );
    plans.set(key, { ...plan, steps });
    const step = plan.steps.find((each) => each.fields);
    if (now && step) undone.set(identity, new Map([...now.state, ['_exist', true], ...step.properties]));
  }
  return plans;
}
