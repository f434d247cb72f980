import { Secret } from './secret';

/**
 * The data of documents, expressions and states: JSON, with the guarantees that JavaScript's own types lack.
 * An integer is a `bigint`, so all 64 bits are exact. A `number` is always a float, even `4.0`.
 * An object is a `Map`, so every key keeps its place and `__proto__` is a key like any other.
 */
export type Value = OpenValue | Secret;
/** A value that is not itself a secret. It may hold some. */
export type OpenValue = null | boolean | string | bigint | number | readonly Value[] | ValueMap;
export type ValueMap = ReadonlyMap<string, Value>;

/** The keys and indexes that lead to a part of a value. */
export type Path = readonly (string | number)[];

export type Kind = 'null' | 'boolean' | 'string' | 'integer' | 'float' | 'array' | 'object';

export const EMPTY_MAP: ValueMap = new Map();

export const isMap = (value: unknown): value is ValueMap => value instanceof Map;
export const asMap = (value: Value | undefined): ValueMap => (isMap(value) ? value : EMPTY_MAP);
export const isList = (value: unknown): value is readonly Value[] => Array.isArray(value);
export const isSecret = (value: unknown): value is Secret => value instanceof Secret;
export const isInt64 = (value: bigint): boolean => BigInt.asIntN(64, value) === value;

/** Unwraps a secret, and returns any other value as it is. Nested secrets stay wrapped. */
export const unwrapSecret = (value: Value): OpenValue => (isSecret(value) ? value.reveal() : value);
export const markSecret = (value: Value): Secret => (isSecret(value) ? value : new Secret(reveal(value)));

export function kindOf(value: Value): Kind {
  const content = unwrapSecret(value);
  if (content === null) return 'null';
  if (isList(content)) return 'array';
  if (isMap(content)) return 'object';
  if (typeof content === 'bigint') return 'integer';
  if (typeof content === 'number') return 'float';
  return typeof content === 'string' ? 'string' : 'boolean';
}

const KIND_PHRASES: Record<Kind, string> = {
  null: 'null',
  boolean: 'a boolean',
  string: 'a string',
  integer: 'an integer',
  float: 'a number with a fraction',
  array: 'an array',
  object: 'an object',
};

/** Names the kind of a value for a message. Unlike the value, which may be a secret, this is always safe to show. */
export const describeKind = (value: Value): string => KIND_PHRASES[kindOf(value)];

/** Same kind and same content. The order of items matters, the order of keys does not. */
export function equals(left: Value, right: Value): boolean {
  const [a, b] = [unwrapSecret(left), unwrapSecret(right)];
  if (isList(a)) return isList(b) && a.length === b.length && a.every((item, i) => equals(item, b[i] ?? null));
  if (!isMap(a)) return a === b;
  return isMap(b) && a.size === b.size && [...a].every(([key, item]) => b.has(key) && equals(item, b.get(key) ?? null));
}

/** Rebuilds the arrays and objects of a value, with everything else, secrets included, put through `change`. */
export function mapLeaves(value: Value, change: (leaf: Value) => Value): Value {
  if (isList(value)) return value.map((item) => mapLeaves(item, change));
  if (isMap(value)) return mapEntries(value, (item) => mapLeaves(item, change));
  return change(value);
}

export function mapEntries(map: ValueMap, change: (item: Value, key: string) => Value): ValueMap {
  const changed = new Map<string, Value>();
  for (const [key, item] of map) changed.set(key, change(item, key));
  return changed;
}

/** Calls `visit` for everything that is neither an array nor an object, in order. */
export function visitLeaves(value: Value, visit: (leaf: Value, path: Path) => void, path: Path = []): void {
  if (isList(value) || isMap(value)) {
    for (const [step, item] of value.entries()) visitLeaves(item, visit, [...path, step]);
  } else {
    visit(value, path);
  }
}

export function holdsSecret(value: Value): boolean {
  if (!isList(value) && !isMap(value)) return isSecret(value);
  for (const item of value.values()) if (holdsSecret(item)) return true;
  return false;
}

/** Most values hold no secret, and are then not copied. */
const mapSecrets = (value: Value, change: (secret: Secret) => Value): Value =>
  holdsSecret(value) ? mapLeaves(value, (leaf) => (isSecret(leaf) ? change(leaf) : leaf)) : value;

/** The real value, with no secret left at any depth. */
export const reveal = (value: Value): OpenValue => unwrapSecret(mapSecrets(value, (secret) => reveal(secret.reveal())));

/** Replaces each `Secret` in the value with its placeholder. */
export const redactMarked = (value: Value): Value => mapSecrets(value, ({ shown }) => shown);

export function valueAt(value: Value | undefined, path: Path): Value | undefined {
  return path.reduce<Value | undefined>((parent, step) => {
    if (typeof step === 'string') return isMap(parent) ? parent.get(step) : undefined;
    return isList(parent) ? parent[step] : undefined;
  }, value);
}

export const withEntry = (map: ValueMap, key: string, value: Value): ValueMap => new Map(map).set(key, value);
export const without = (map: ValueMap, ...keys: string[]): ValueMap =>
  new Map([...map].filter(([key]) => !keys.includes(key)));

/** Writes a path as a person would: `resources[2].properties.mode`. */
export const formatPath = (path: Path): string =>
  path.map((step, i) => (typeof step === 'number' ? `[${step}]` : i === 0 ? step : `.${step}`)).join('');
