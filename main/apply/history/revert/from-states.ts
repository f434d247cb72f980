import { builtInNamed } from '#resources/built-ins';
import type { RevertInfo } from '#shared/history/records';
import type { InstanceResult } from '#shared/run/events';
import { quotedList } from '#shared/text/words';
import { holdsRedacted } from '#shared/value/redacted';
import { EMPTY_MAP, equals, isMap, withEntry, type Value, type ValueMap } from '#shared/value/value';
import { cannotRevert, type RevertPlan } from './instances';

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

/** Undoes a change from the states that the resource reported, which works for any resource. */
export function revertFromStates(type: string, outcome: InstanceResult, info: RevertInfo): RevertPlan {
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

  const { properties, restored, added = [] } = proposal;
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
  const known = new Map([...properties].filter(([name]) => !redacted.includes(name)));
  const fields = new Map([...info.fields].filter(([, value]) => !holdsRedacted(value)));
  const adjust = builtInNamed(type)?.revert;
  const items = (outcome.effects ?? []).filter((effect) => effect.kind === 'item');
  const proposed = {
    properties: known,
    restored,
    desired,
    before: actual,
    after,
    items,
    wasCreated,
    wasRemoved,
    folder: info.folder,
  };
  const adjusted = adjust?.(proposed) ?? { properties: known };
  const { earlier = [], later = [] } = adjusted;
  return {
    steps: [...earlier, ...(adjusted.properties ? [{ type, properties: adjusted.properties, fields }] : []), ...later],
    unrestorable: adjusted.unrestorable === undefined ? unrestorable : [...unrestorable, adjusted.unrestorable],
  };
}
