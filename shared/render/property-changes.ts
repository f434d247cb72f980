import { editionOf } from '../manifest/powershell';
import type { InstanceResult } from '../run/events';
import { isAbsent, presenceIn, spelledAs } from '../run/presence';
import { formatYaml } from '../text/format-yaml';
import { formatJson } from '../value/json';
import { asMap, isList, isMap, withEntry, type Value, type ValueMap } from '../value/value';
import { differOnlyInWhiteSpace, diffLines, type DiffLine } from './line-diff';

/** `unmanaged`: the document says nothing of it, or the run compared nothing. */
export type PropertyStatus = 'differing' | 'matching' | 'unmanaged';

export interface PropertyChange {
  readonly name: string;
  readonly status: PropertyStatus;
  /** A key property. It identifies the instance, so it is shown even if it matches. */
  readonly isTarget?: boolean;
  /** The value that was found. Absent when the state lacks the property. */
  readonly before?: Value;
  /** The desired value, or in a preview or a set the value afterwards. */
  readonly after?: Value;
  /** A line diff, for values that are hard to compare inline: long text, nested values, white space. */
  readonly lines?: readonly DiffLine[];
  /** The new value depends on a pending change, so there is no `after`. */
  readonly isKnownAfterApply?: boolean;
}

/** Properties through which a resource signals the engine. They do not describe the machine. */
const SIGNALS = new Set(['_inDesiredState', '_metadata', '_restartRequired']);
const NOT_COMPARED = new Set<InstanceResult['state']>(['read', 'skipped', 'failed', 'blocked']);

/** A value on one line. Strings keep their quotes, so that `"1"` and `1` can be told apart. */
export const inlineValue = (value: Value): string => formatJson(value);

/** A value as lines of text: a string as it is, and anything else as YAML. */
export function valueText(value: Value | undefined): string {
  if (value === undefined) return '';
  return typeof value === 'string' ? value : formatYaml(value);
}

export function isMultiLine(value: Value | undefined): boolean {
  if (isList(value)) return value.length > 0;
  if (isMap(value)) return value.size > 0;
  return typeof value === 'string' && /[\r\n]/.test(value);
}

/** Puts the keys of a value in the order of its counterpart, so that order alone never shows as a difference. */
function alignedWith(value: Value, counterpart: Value | undefined, keepsOtherKeys: boolean): Value {
  if (!isMap(value) || !isMap(counterpart)) return value;
  const shared = [...counterpart].flatMap(([key, other]): [string, Value][] => {
    const item = value.get(key);
    return item === undefined ? [] : [[key, alignedWith(item, other, keepsOtherKeys)]];
  });
  return new Map([...shared, ...(keepsOtherKeys ? [...value].filter(([key]) => !counterpart.has(key)) : [])]);
}

/**
 * The line diff of two values, or nothing when they read best side by side.
 * Against a desired value, which is `partial`, keys that only the machine has are no difference and are left out.
 */
export function diffValues(before?: Value, after?: Value, { partial = false } = {}): DiffLine[] | undefined {
  const looksEqual = typeof before === 'string' && typeof after === 'string' && differOnlyInWhiteSpace(before, after);
  if (!looksEqual && !isMultiLine(before) && !isMultiLine(after)) return undefined;
  const found = before === undefined ? undefined : alignedWith(before, after, !partial);
  return diffLines(valueText(found), valueText(after));
}

/** A preview has nothing to compare when it read no state, or when what matters is which command will run. */
export const showsOnlyDesired = ({ state, runsCommand, actual }: InstanceResult): boolean =>
  state === 'willChange' && (runsCommand === true || actual === undefined);

/** PowerShell takes names in any case, and an `Ensure` can differ although the document leaves it to its default. */
function desiredIn({ adapter, actual, desired, differing }: InstanceResult): ValueMap {
  if (!editionOf(adapter)) return asMap(desired);
  const given = spelledAs(asMap(actual), asMap(desired));
  const presence = presenceIn(asMap(actual));
  if (!presence || given.has(presence.name) || !differing.includes(presence.name)) return given;
  return withEntry(given, presence.name, isAbsent(actual, presence) ? presence.present : presence.absent);
}

/**
 * The properties of an instance side by side: actual and desired after a test, before and after in a preview or a set.
 * Those of the document come first, in its order.
 */
export function propertyChanges(outcome: InstanceResult): PropertyChange[] {
  const found = asMap(outcome.actual);
  const desired = desiredIn(outcome);
  // Without a state afterwards from the resource itself, the right side has only what the document asks for.
  const partial = outcome.after === undefined || outcome.fromTest === true;
  const wanted = partial ? desired : asMap(outcome.after);
  const differing = new Set(outcome.differing);
  const unknown = new Set(outcome.knownAfterApply?.properties);
  const isCompared = !NOT_COMPARED.has(outcome.state);
  const isOneSided = showsOnlyDesired(outcome);

  const changeOf = (name: string): PropertyChange => {
    const implied = name === '_exist' && differing.has(name) ? true : undefined;
    const before = found.has(name) ? found.get(name) : implied;
    const after = wanted.has(name) ? wanted.get(name) : implied;
    if (unknown.has(name)) return { name, status: 'differing', before, isKnownAfterApply: true };
    if (isOneSided) return { name, status: 'matching', before: desired.get(name), after: desired.get(name) };
    // A state need not repeat the keys.
    const key = outcome.target?.get(name);
    if (key !== undefined && !differing.has(name))
      return { name, status: 'matching', before: before ?? key, after: after ?? key };
    // No state holds a write-only property, such as a file's source, so only the document can say what it is.
    const given = before === undefined && after === undefined ? desired.get(name) : undefined;
    if (!differing.has(name)) {
      const status = isCompared && desired.has(name) ? 'matching' : 'unmanaged';
      return { name, status, before: given ?? before, after: given ?? after };
    }
    const shown = given ?? after;
    return { name, status: 'differing', before, after: shown, lines: diffValues(before, shown, { partial }) };
  };

  const others = isOneSided ? [] : [...differing, ...found.keys(), ...wanted.keys()];
  const names = new Set([...desired.keys(), ...unknown, ...others]);
  const changes = [...names].filter((name) => !SIGNALS.has(name)).map(changeOf);
  return changes.map((change) => (outcome.target?.has(change.name) ? { ...change, isTarget: true } : change));
}
