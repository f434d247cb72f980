import { JsonError, parseJson } from '../../value/json';
import { isMap, type Value } from '../../value/value';
import { argumentError, ArgumentError } from './argument-error';
import { mergeObjects } from './array';
import { defineFunction, param } from './definition';

export const objectFunctions = [
  defineFunction({
    name: 'createObject',
    categories: ['object'],
    summary: 'Makes an object from keys and values.',
    constraints: 'The arguments come in pairs, and the first of each pair is a string.',
    parameters: [],
    rest: param('keysAndValues', 'string|null|number|boolean|object|array'),
    returns: 'object',
    examples: { "[createObject('host', 'db', 'port', 5432)]": { host: 'db', port: 5432 } },
    evaluate: (args) => {
      const entries = new Map<string, Value>();
      for (let position = 0; position < args.length; position += 2) {
        const [key, value] = [args[position], args[position + 1]];
        if (typeof key !== 'string')
          throw argumentError`needs a string as the key in argument ${BigInt(position + 1)}.`;
        if (value === undefined) throw argumentError`has no value for the key ${key}.`;
        entries.set(key, value);
      }
      return entries;
    },
  }),
  defineFunction({
    name: 'items',
    categories: ['object'],
    summary: 'Turns an object into an array of its entries, each with a key and a value.',
    parameters: [param('source', 'object')],
    returns: 'array',
    examples: { "[items(createObject('ssh', 22))]": [{ key: 'ssh', value: 22 }] },
    evaluate: ([source]) => Array.from(source, ([key, value]) => new Map(Object.entries({ key, value }))),
  }),
  defineFunction({
    name: 'objectKeys',
    categories: ['object'],
    summary: 'Gives the keys of an object, in the order that they were written.',
    parameters: [param('source', 'object')],
    returns: 'array',
    examples: { "[objectKeys(createObject('ssh', 22, 'dns', 53))]": ['ssh', 'dns'] },
    evaluate: ([source]) => [...source.keys()],
  }),
  defineFunction({
    name: 'shallowMerge',
    categories: ['object'],
    summary: 'Merges the objects of an array, so that a later value replaces an earlier one.',
    notes: 'Items that are not objects are ignored.',
    parameters: [param('objects', 'array')],
    returns: 'object',
    examples: { "[shallowMerge(createArray(createObject('a', 1, 'b', 1), createObject('b', 2)))]": { a: 1, b: 2 } },
    evaluate: ([objects]) => mergeObjects(objects.filter(isMap)),
  }),
  defineFunction({
    name: 'json',
    categories: ['object'],
    summary: 'Reads JSON text as a value.',
    notes: 'The text must be strict JSON, without comments or trailing commas.',
    parameters: [param('text', 'string')],
    returns: 'object|array|string|number|boolean',
    examples: { '[json(\'{"ports": [80, 443]}\').ports[1]]': 443, "[json('0.5')]": 0.5 },
    evaluate: ([text]) => {
      try {
        return parseJson(text);
      } catch (error) {
        throw error instanceof JsonError
          ? new ArgumentError([`cannot read its text as JSON. ${error.message}`])
          : error;
      }
    },
  }),
  defineFunction({
    name: 'null',
    categories: ['object'],
    summary: 'Gives null.',
    parameters: [],
    returns: 'null',
    examples: { "[createObject('proxy', null())]": { proxy: null } },
    evaluate: () => null,
  }),
];
