import { equals, isList, isMap, type Value } from '../../value/value';
import { argumentError } from './argument-error';
import { defineFunction, param, type FunctionDefinition } from './definition';
import { codePoints, utf8Bytes } from './text';

// Functions that treat an array and a string alike.

type Sequence = string | readonly Value[];

const itemsOf = (source: Sequence): readonly Value[] => (isList(source) ? source : codePoints(source));

function slice(source: Sequence, start: bigint, end?: bigint): Sequence {
  const bounds = [start, end].map((bound) => (bound === undefined ? undefined : Math.max(0, Number(bound))));
  return isList(source)
    ? source.slice(...bounds)
    : codePoints(source)
        .slice(...bounds)
        .join('');
}

const search = (name: 'indexOf' | 'lastIndexOf', which: string, examples: FunctionDefinition['examples']) =>
  defineFunction({
    name,
    categories: ['array', 'string'],
    summary: `Gives the position of the ${which} match in an array or string, or -1.`,
    parameters: [param('source', 'array|string'), param('sought', 'string|number|array|object|boolean|null')],
    returns: 'integer',
    examples,
    evaluate: ([source, sought]) => {
      if (isList(source)) return BigInt(source.map((item) => equals(item, sought))[name](true));
      if (typeof sought !== 'string') throw argumentError`can only look for a string in a string.`;
      const offset = source[name](sought);
      return BigInt(offset < 0 ? -1 : codePoints(source.slice(0, offset)).length);
    },
  });

export const sequenceFunctions = [
  defineFunction({
    name: 'concat',
    categories: ['array', 'string'],
    summary: 'Joins strings into one string, or arrays into one array.',
    constraints: 'The arguments are all strings or all arrays.',
    parameters: [param('first', 'string|array'), param('second', 'string|array')],
    rest: param('more', 'string|array'),
    returns: 'string|array',
    examples: { "[concat('web-', string(1))]": 'web-1', '[concat(range(1, 2), range(2, 1))]': [1, 2, 2] },
    evaluate: (parts: readonly Sequence[]) => {
      if (parts.every(isList)) return parts.flat();
      if (parts.every((part) => typeof part === 'string')) return parts.join('');
      throw argumentError`cannot mix strings and arrays.`;
    },
  }),
  defineFunction({
    name: 'contains',
    categories: ['array', 'object', 'string'],
    summary: 'Tells whether an array has an item, an object has a key, or a string holds some text.',
    parameters: [param('source', 'array|object|string'), param('sought', 'string|integer')],
    returns: 'boolean',
    examples: {
      "[contains('db.example.org', 'example')]": true,
      "[contains(createObject('tls', false), 'tls')]": true,
    },
    evaluate: ([source, sought]) => {
      if (isList(source)) return source.includes(sought);
      return isMap(source) ? source.has(String(sought)) : source.includes(String(sought));
    },
  }),
  defineFunction({
    name: 'empty',
    categories: ['array', 'object', 'string'],
    summary: 'Tells whether a value is null, or an array, object or string with nothing in it.',
    parameters: [param('value', 'array|object|string|null')],
    returns: 'boolean',
    examples: { '[empty(createObject())]': true, "[empty(' ')]": false },
    evaluate: ([value]) => value === null || (isMap(value) ? value.size : value.length) === 0,
  }),
  defineFunction({
    name: 'length',
    categories: ['array', 'object', 'string'],
    summary: 'Counts the items of an array, the keys of an object, or the UTF-8 bytes of a string.',
    parameters: [param('value', 'array|object|string')],
    returns: 'integer',
    examples: { '[length(range(0, 3))]': 3, "[length('café')]": 5 },
    evaluate: ([value]) => {
      if (typeof value === 'string') return BigInt(utf8Bytes(value).length);
      return BigInt(isMap(value) ? value.size : value.length);
    },
  }),
  defineFunction({
    name: 'first',
    categories: ['array', 'string'],
    summary: 'Gives the first item of an array or the first character of a string.',
    notes: 'An empty array or string is an error.',
    parameters: [param('source', 'array|string')],
    returns: 'string|number|array|object',
    examples: { '[first(range(5, 3))]': 5, "[first('web')]": 'w' },
    evaluate: ([source]) => {
      const [first] = source;
      if (first === undefined) throw argumentError`needs an array or a string that is not empty.`;
      return first;
    },
  }),
  defineFunction({
    name: 'last',
    categories: ['array', 'string'],
    summary: 'Gives the last item of an array or the last character of a string.',
    notes: 'An empty array gives null, and an empty string gives itself.',
    parameters: [param('source', 'array|string')],
    returns: 'string|number|array|object|null',
    examples: { '[last(range(5, 3))]': 7, '[last(createArray())]': null },
    evaluate: ([source]) => itemsOf(source).at(-1) ?? (isList(source) ? null : ''),
  }),
  defineFunction({
    name: 'take',
    categories: ['array', 'string'],
    summary: 'Gives the first items of an array or the first characters of a string.',
    parameters: [param('source', 'array|string'), param('count', 'integer')],
    returns: 'array|string',
    examples: { "[take('production', 4)]": 'prod', '[take(range(1, 2), 9)]': [1, 2] },
    evaluate: ([source, count]) => slice(source, 0n, count),
  }),
  defineFunction({
    name: 'skip',
    categories: ['array', 'string'],
    summary: 'Gives an array without its first items, or a string without its first characters.',
    parameters: [param('source', 'array|string'), param('count', 'integer')],
    returns: 'array|string',
    examples: { "[skip('v1.4', 1)]": '1.4', '[skip(range(1, 2), 9)]': [] },
    evaluate: ([source, count]) => slice(source, count),
  }),
  search('indexOf', 'first', { "[indexOf('a.b.c', '.')]": 1, '[indexOf(range(1, 3), 7)]': -1 }),
  search('lastIndexOf', 'last', { "[lastIndexOf('a.b.c', '.')]": 3, '[lastIndexOf(createArray(1, 2, 1), 1)]': 2 }),
];
