import { isList, isMap, isSecret, type Value, type ValueMap } from './value';

/** Ordinary JavaScript data, as libraries take and give it. */
export type Plain = null | boolean | string | number | Plain[] | { [key: string]: Plain };

/**
 * Turns ordinary data into a value: a whole number becomes an integer, and a key that is `undefined` is left out.
 * Maps and secrets inside it are values already, and are kept as they are.
 */
export function toValue(data: unknown): Value {
  if (data === null || data === undefined) return null;
  if (typeof data === 'number') return Number.isSafeInteger(data) ? BigInt(data) : data;
  if (typeof data === 'string' || typeof data === 'boolean' || typeof data === 'bigint') return data;
  if (isMap(data) || isSecret(data)) return data;
  if (Array.isArray(data)) return data.map(toValue);
  if (typeof data === 'object') return toMap(data);
  throw new TypeError(`A ${typeof data} is not data.`);
}

export function toMap(fields: object): ValueMap {
  const map = new Map<string, Value>();
  for (const [key, item] of Object.entries(fields)) if (item !== undefined) map.set(key, toValue(item));
  return map;
}

/** For libraries only: large integers lose digits, and numeric keys their order. Secrets are redacted. */
export function toPlain(value: Value): Plain {
  if (isSecret(value)) return value.shown;
  if (isList(value)) return value.map(toPlain);
  if (isMap(value)) return Object.fromEntries([...value].map(([key, item]) => [key, toPlain(item)]));
  return typeof value === 'bigint' ? Number(value) : value;
}
