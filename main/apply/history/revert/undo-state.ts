import type { RevertInfo } from '#shared/history/records';
import type { InstanceResult } from '#shared/run/events';
import { quotedList } from '#shared/text/words';
import { holdsRedacted } from '#shared/value/redacted';
import { EMPTY_MAP, equals, isMap, withEntry, type Value, type ValueMap } from '#shared/value/value';
import { amend } from './own-types';
import { lost, type Undoing } from './undo';

const isSame = (left: Value | undefined, right: Value | undefined): boolean =>
  left === undefined || right === undefined ? left === right : equals(left, right);

interface Draft {
  /** May still hold masked values. */
  readonly properties: ValueMap;
  /** Those whose old value is to come back. */
  readonly restored: readonly string[];
  /** Those that the run gave a value, and that had none before. */
  readonly added?: readonly string[];
}

/** The instance as it was asked for, with the old value of each property that the run changed. */
function changeBack(desired: ValueMap, before: ValueMap, isChanged: (name: string) => boolean): Draft {
  const properties = new Map(desired);
  const restored = [...before.keys()].filter(isChanged);
  for (const [name, value] of before) if (desired.has(name) || restored.includes(name)) properties.set(name, value);
  const added = [...desired.keys()].filter((name) => !before.has(name) && name !== '_exist' && isChanged(name));
  for (const name of added) properties.delete(name);
  return { properties, restored, added };
}

/** Undoes a change from the states that the resource reported, which works for any resource. */
export function undoFromStates(type: string, outcome: InstanceResult, traits: RevertInfo): Undoing {
  const { actual, after, desired = EMPTY_MAP, differing } = outcome;
  if (!isMap(actual) || !isMap(after)) return lost('Its resource reported no state to go back to.');
  const { before } = traits;
  const wasCreated = actual.get('_exist') === false;
  const wasRemoved = after.get('_exist') === false || desired.get('_exist') === false;
  if (wasCreated && !traits.canRemove) return lost('It was created, and its resource cannot remove what it creates.');

  const isChanged = (name: string): boolean => differing.includes(name) || !isSame(actual.get(name), after.get(name));
  let draft: Draft;
  if (wasCreated) draft = { properties: withEntry(desired, '_exist', false), restored: [] };
  else if (!wasRemoved) draft = changeBack(desired, before, isChanged);
  else draft = { properties: new Map([...desired, ...before, ['_exist', true]]), restored: [...before.keys()] };

  const { properties, restored, added = [] } = draft;
  const masked = [...properties].filter(([, value]) => holdsRedacted(value)).map(([name]) => name);
  const needed = [...masked, ...added].filter((name) => traits.keys.includes(name) || traits.required.includes(name));
  const neededSecrets = needed.filter((name) => masked.includes(name));
  if (neededSecrets.length > 0) return lost(`It cannot be undone without the secret in ${quotedList(neededSecrets)}.`);
  if (needed.length > 0)
    return lost(`There was no value for ${quotedList(needed)} before, and its resource needs one.`);
  if (wasCreated && masked.length > 0 && traits.keys.length === 0 && properties.size - masked.length <= 1) {
    return lost(`Only the secret in ${quotedList(masked)} says what was created.`);
  }

  const losses = [
    ...(masked.length > 0 && !wasCreated
      ? [`The history keeps no secret, so ${quotedList(masked)} is not put back.`]
      : []),
    ...(added.length > 0
      ? [`There was no value for ${quotedList(added)} before, and a document cannot unset one.`]
      : []),
  ];
  if (!wasCreated && !wasRemoved && restored.every((name) => masked.includes(name))) {
    return losses.length > 0 ? { undos: [], losses } : lost('Nothing that it changed can be set by a document.');
  }
  const known = new Map([...properties].filter(([name]) => !masked.includes(name)));
  const fields = new Map([...traits.fields].filter(([, value]) => !holdsRedacted(value)));
  const amended = amend(type, { properties: known, restored, desired, wasRemoved, folder: traits.folder });
  return {
    undos: amended.properties ? [{ type, properties: amended.properties, fields }] : [],
    losses: amended.loss === undefined ? losses : [...losses, amended.loss],
  };
}
