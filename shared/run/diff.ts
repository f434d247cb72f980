import { localChain } from '../schema/references';
import {
  isList,
  isMap,
  unwrapSecret,
  valueAt,
  withEntry,
  type OpenValue,
  type Value,
  type ValueMap,
} from '../value/value';
import { isSecureValue } from './secure-value';

const isNumber = (value: OpenValue): value is number | bigint => typeof value === 'number' || typeof value === 'bigint';

/** Equal in type and in letter case, except that 1 and 1.0 are the same number. */
export function sameScalar(left: Value, right: Value): boolean {
  const [a, b] = [unwrapSecret(left), unwrapSecret(right)];
  return isNumber(a) && isNumber(b) ? a <= b && a >= b : a === b;
}

function deeplySame(left: Value, right: Value | undefined): boolean {
  if (right === undefined) return false;
  const [a, b] = [unwrapSecret(left), unwrapSecret(right)];
  if (isList(a)) return isList(b) && a.length === b.length && a.every((item, at) => deeplySame(item, b[at]));
  if (isMap(a)) return isMap(b) && a.size === b.size && [...a].every(([key, item]) => deeplySame(item, b.get(key)));
  return sameScalar(a, b);
}

function sameItem(expected: OpenValue, actual: OpenValue): boolean {
  if (isMap(expected)) return differingProperties(expected, actual).length === 0;
  // The arguments swap for a nested array. Microsoft's DSC compares that way, and documents rely on it.
  if (isList(expected)) return isList(actual) && sameItems(actual, expected);
  return sameScalar(expected, actual);
}

/** Compares arrays ignoring order. One actual item may satisfy several expected ones. */
function sameItems(expected: readonly Value[], actual: readonly Value[]): boolean {
  if (expected.length !== actual.length) return false;
  // The two short cuts keep long lists from taking quadratic time.
  const identical = new Set(actual);
  return expected.every(
    (item, at) =>
      identical.has(item) ||
      sameItem(unwrapSecret(item), unwrapSecret(actual[at] ?? null)) ||
      actual.some((other) => sameItem(unwrapSecret(item), unwrapSecret(other))),
  );
}

function isSatisfied(name: string, expected: OpenValue, state: OpenValue, schema: ValueMap | undefined): boolean {
  const declared = valueAt(schema, ['properties', name]);
  const chain = schema ? localChain(schema, declared) : [];
  if (chain.some((link) => link.get('writeOnly') === true) || isSecureValue(expected)) return true;
  const found = isMap(state) ? state.get(name) : undefined;
  if (isMap(expected)) return differingProperties(expected, found ?? null, chain.at(-1)).length === 0;
  if (name === '$schema') return true;
  if (!isMap(state)) return false;
  if (name === '_exist') return sameScalar(expected, unwrapSecret(found ?? null) ?? true);
  if (found === undefined) return deeplySame(expected, valueAt(declared, ['default']));
  const actual = unwrapSecret(found);
  return isList(expected) ? isList(actual) && sameItems(expected, actual) : sameScalar(expected, actual);
}

/**
 * The top-level properties of `expected` that `actual` does not satisfy, in order. What `expected` leaves out is not
 * compared, except that `_exist` is true on either side unless it says otherwise. Secrets compare by their content.
 *
 * @param schema Supplies `writeOnly`, which exempts a property, and `default`, which stands in for a missing one.
 */
export function differingProperties(expected: Value, actual: Value, schema?: ValueMap): string[] {
  const wanted = unwrapSecret(expected);
  if (!isMap(wanted)) return [];
  const properties = wanted.has('_exist') ? wanted : withEntry(wanted, '_exist', true);
  return [...properties].flatMap(([name, value]) =>
    isSatisfied(name, unwrapSecret(value), unwrapSecret(actual), schema) ? [] : [name],
  );
}
