import type { Place } from '../problem/diagnostic';
import { failure } from '../problem/failure';
import { parseStrictly, type ParsedText } from '../text/parse';
import type { Source } from '../text/source';
import {
  describeKind,
  EMPTY_MAP,
  equals,
  isMap,
  mapEntries,
  valueAt,
  type Path,
  type Value,
  type ValueMap,
} from '../value/value';

/** A value that was supplied for a parameter, with its position if it came from a text. */
export interface SuppliedValue {
  readonly value: Value;
  readonly namePlace?: Place;
  readonly valuePlace?: Place;
}

/** By parameter name. To let a later source win, spread both into one map. */
export type SuppliedParameters = ReadonlyMap<string, SuppliedValue>;

export const suppliedFrom = (values: ValueMap): SuppliedParameters =>
  new Map(Array.from(values, ([name, value]) => [name, { value }]));

export const valuesOf = (supplied: SuppliedParameters): ValueMap =>
  new Map(Array.from(supplied, ([name, { value }]) => [name, value]));

/** Detects which of the three forms a parameter source has. `pathOf` returns the path of a parameter's value in it. */
export function parameterLayout(root: Value): { entries: Value; base: Path; pathOf: (name: string) => Path } {
  const base = isMap(root) && root.has('parameters') ? ['parameters'] : [];
  const entries = base.length > 0 ? (valueAt(root, base) ?? EMPTY_MAP) : root;
  const isArm =
    isMap(entries) && entries.size > 0 && [...entries.values()].every((item) => isMap(item) && item.has('value'));
  return { entries, base, pathOf: (name) => [...base, name, ...(isArm ? ['value'] : [])] };
}

/** Accepts `{parameters: {…}}`, the same with ARM's `{value: …}` around each value, or a bare object. */
export function parametersIn(root: Value, parsed?: ParsedText): SuppliedParameters {
  const { entries, base, pathOf } = parameterLayout(root);
  if (!isMap(entries)) {
    const message = `Parameters must be an object of names and values, not ${describeKind(entries)}.`;
    throw failure('input', message, { place: parsed?.placeOf(base) });
  }
  const supplied = (name: string): SuppliedValue => ({
    value: valueAt(root, pathOf(name)) ?? null,
    namePlace: parsed?.placeOf([...base, name], 'key'),
    valuePlace: parsed?.placeOf(pathOf(name)),
  });
  return new Map(Array.from(entries.keys(), (name) => [name, supplied(name)]));
}

/** The content of a parameter file with these values. Uses ARM's form if the plain form would be mistaken for it. */
export function parameterFileOf(values: ValueMap): ValueMap {
  const plain = new Map([['parameters', values]]);
  if (equals(valuesOf(parametersIn(plain)), values)) return plain;
  return new Map([['parameters', mapEntries(values, (value) => new Map([['value', value]]))]]);
}

/** Reads a parameter file or inline text. Any line of it may hold a secret, so no message quotes one. */
export function readParameters(source: Source): SuppliedParameters {
  const parsed = parseStrictly({ ...source, confidential: true });
  return parametersIn(parsed.value, parsed);
}
