import type { Place } from '../problem/diagnostic';
import { failure } from '../problem/failure';
import { parseStrictly } from '../text/parse';
import type { Source } from '../text/source';
import { describeKind, isMap, valueAt, type Path, type Value, type ValueMap } from '../value/value';

/** A value that was supplied for a parameter, and where, if it came from a text. */
export interface SuppliedValue {
  readonly value: Value;
  readonly namePlace?: Place;
  readonly valuePlace?: Place;
}

/** By name. To let a later source win, spread both into one map. */
export type SuppliedParameters = ReadonlyMap<string, SuppliedValue>;

export const suppliedFrom = (values: ValueMap): SuppliedParameters =>
  new Map(Array.from(values, ([name, value]) => [name, { value }]));

/** Which of the three forms a parameter source has: `pathOf` gives the path of a parameter's value in it. */
export function parameterLayout(root: ValueMap): { entries: Value; base: Path; pathOf: (name: string) => Path } {
  const base = root.has('parameters') ? ['parameters'] : [];
  const entries = root.has('parameters') ? (root.get('parameters') ?? new Map<string, Value>()) : root;
  const isArm =
    isMap(entries) && entries.size > 0 && [...entries.values()].every((item) => isMap(item) && item.has('value'));
  return { entries, base, pathOf: (name) => [...base, name, ...(isArm ? ['value'] : [])] };
}

/** Reads a parameter file or inline text: `{parameters: {…}}`, the same with ARM's `{value: …}`, or a bare object. */
export function readParameters(source: Source): SuppliedParameters {
  const parsed = parseStrictly({ ...source, confidential: true });
  const notAnObject = (value: Value, path: Path): Error =>
    failure('input', `Parameters must be an object of names and values, not ${describeKind(value)}.`, {
      place: parsed.placeOf(path),
    });
  if (!isMap(parsed.value)) throw notAnObject(parsed.value, []);
  const { entries, base, pathOf } = parameterLayout(parsed.value);
  if (!isMap(entries)) throw notAnObject(entries, base);
  return new Map(
    Array.from(entries.keys(), (name) => {
      const value = valueAt(parsed.value, pathOf(name)) ?? null;
      return [
        name,
        { value, namePlace: parsed.placeOf([...base, name], 'key'), valuePlace: parsed.placeOf(pathOf(name)) },
      ];
    }),
  );
}
