import { formatJson } from '../../value/json';
import { equals, isList, isMap, type Value, type ValueMap } from '../../value/value';
import { argumentError } from './argument-error';
import { defineFunction, param } from './definition';

const ITEM = 'string|number|object|array|boolean|null';
const ANY = 'array|boolean|null|number|object|string';
const MAX_RANGE_COUNT = 10_000n;
const MAX_RANGE_END = 2n ** 31n - 1n;

/** Equal values get the same text, so that they can be kept in a `Set`. */
function fingerprint(value: Value): string {
  if (isList(value)) return `[${value.map(fingerprint).join()}]`;
  if (!isMap(value)) return formatJson(value);
  const entries = Array.from(value, ([key, item]) => `${formatJson(key)}:${fingerprint(item)}`);
  return `{${entries.sort().join()}}`;
}

function distinct(items: readonly Value[]): Value[] {
  const seen = new Set<string>();
  return items.filter((item) => {
    const print = fingerprint(item);
    return !seen.has(print) && seen.add(print);
  });
}

const mixed = (): Error => argumentError`cannot mix arrays and objects.`;

type Collection = readonly Value[] | ValueMap;

function intersect(first: Collection, others: readonly Collection[]): Value {
  // A collection of the wrong kind is an error only once something is looked up in it.
  if (isMap(first)) {
    const isShared = ([key, item]: [string, Value]): boolean =>
      others.every((other) => {
        if (!isMap(other)) throw mixed();
        return other.has(key) && equals(item, other.get(key) ?? null);
      });
    return new Map([...first].filter(isShared));
  }
  const sets = others.map((other) => (isList(other) ? new Set(other.map(fingerprint)) : undefined));
  return distinct(first).filter((item) =>
    sets.every((set) => {
      if (!set) throw mixed();
      return set.has(fingerprint(item));
    }),
  );
}

export const mergeObjects = (objects: readonly ValueMap[]): ValueMap =>
  new Map(objects.flatMap((object) => [...object]));

export const arrayFunctions = [
  defineFunction({
    name: 'array',
    categories: ['array'],
    summary: 'Wraps a value in an array of one item.',
    parameters: [param('value', ITEM)],
    returns: 'array',
    examples: { "[array('nginx')]": ['nginx'], '[array(range(1, 2))]': [[1, 2]] },
    evaluate: ([value]) => [value],
  }),
  defineFunction({
    name: 'createArray',
    categories: ['array'],
    summary: 'Makes an array of its arguments.',
    parameters: [],
    rest: param('items', ITEM),
    returns: 'array',
    examples: { "[createArray('git', 2, true)]": ['git', 2, true], '[createArray()]': [] },
    evaluate: (items) => items,
  }),
  defineFunction({
    name: 'range',
    categories: ['array'],
    summary: 'Makes an array of consecutive integers.',
    notes: `The count is at most ${MAX_RANGE_COUNT}, and the start plus the count at most ${MAX_RANGE_END}.`,
    parameters: [param('start', 'integer'), param('count', 'integer')],
    returns: 'array',
    examples: { '[range(8080, 3)]': [8080, 8081, 8082] },
    evaluate: ([start, count]) => {
      if (count < 0n || count > MAX_RANGE_COUNT) throw argumentError`needs a count from 0 to 10000, not ${count}.`;
      if (start + count > MAX_RANGE_END) throw argumentError`cannot go beyond 2147483647.`;
      return Array.from({ length: Number(count) }, (_, index) => start + BigInt(index));
    },
  }),
  defineFunction({
    name: 'tryIndexFromEnd',
    categories: ['array'],
    summary: 'Gives an item counted from the end of an array, or null if there is none.',
    notes: 'Position 1 is the last item.',
    parameters: [param('items', 'array'), param('position', 'integer')],
    returns: ANY,
    examples: { '[tryIndexFromEnd(range(1, 5), 2)]': 4, '[tryIndexFromEnd(range(1, 5), 6)]': null },
    evaluate: ([items, position]) => items[items.length - Number(position)] ?? null,
  }),
  defineFunction({
    name: 'tryGet',
    categories: ['array', 'object'],
    summary: 'Gives the value at a key of an object or an index of an array, or null if there is none.',
    parameters: [param('source', 'array|object'), param('key', 'integer|string')],
    returns: ANY,
    examples: { "[tryGet(createObject('port', 22), 'port')]": 22, '[tryGet(range(1, 2), 9)]': null },
    evaluate: ([source, key]) => {
      if (isMap(source) && typeof key === 'string') return source.get(key) ?? null;
      if (isList(source) && typeof key === 'bigint') return source[Number(key)] ?? null;
      throw argumentError`needs a string key for an object, and an integer index for an array.`;
    },
  }),
  defineFunction({
    name: 'union',
    categories: ['array', 'object'],
    summary: 'Combines arrays without duplicates, or merges objects.',
    notes: 'The merge is shallow: a later value replaces an earlier one whole.',
    parameters: [param('first', 'array|object'), param('second', 'array|object')],
    rest: param('more', 'array|object'),
    returns: 'array|object',
    examples: {
      '[union(range(1, 3), range(2, 3))]': [1, 2, 3, 4],
      "[union(createObject('port', 80, 'tls', false), createObject('tls', true))]": { port: 80, tls: true },
    },
    evaluate: (collections: readonly Collection[]) => {
      if (collections.every(isList)) return distinct(collections.flat());
      if (collections.every(isMap)) return mergeObjects(collections);
      throw mixed();
    },
  }),
  defineFunction({
    name: 'intersection',
    categories: ['array', 'object'],
    summary: 'Gives the items or entries that all arguments share, in the order of the first.',
    constraints: 'The arguments are all arrays or all objects.',
    parameters: [param('first', 'array|object'), param('second', 'array|object')],
    rest: param('more', 'array|object'),
    returns: 'array|object',
    examples: {
      '[intersection(range(1, 3), range(2, 3))]': [2, 3],
      "[intersection(createObject('port', 80, 'tls', false), createObject('port', 80, 'tls', true))]": { port: 80 },
    },
    evaluate: ([first, ...others]) => intersect(first, others),
  }),
];
