import { expect, test } from 'vitest';
import { parseJson } from '../value/json';
import { toMap, toValue } from '../value/plain';
import { Secret } from '../value/secret';
import { differingProperties } from './diff';

const diff = (expected: unknown, actual: unknown, schema?: object) =>
  differingProperties(toValue(expected), toValue(actual), schema && toMap(schema));

test.each([
  ['extra actual properties do not count', { a: 1 }, { a: 1, b: 2 }, []],
  ['differences keep the expected order', { z: 1, a: 1 }, { a: 0, z: 0 }, ['z', 'a']],
  ['type and letter case count', { a: '1', b: 'Web' }, { a: 1, b: 'web' }, ['a', 'b']],
  ['null is not the same as missing', { a: null, b: null }, { a: null }, ['b']],
  ['an instance is expected to exist', { a: 1 }, { _exist: false }, ['a', '_exist']],
  ['an instance exists unless it says otherwise', { _exist: false }, { _exist: null }, ['_exist']],
  ['existence counts at every depth', { a: {} }, { a: { _exist: false } }, ['a']],
  ['an object needs an object', { a: {}, b: {}, c: {} }, { a: { x: 1 }, b: 1 }, ['b', 'c']],
  ['$schema and secure values are skipped', { $schema: 'x', a: { secureString: 's' } }, {}, []],
  ['a state that is no object satisfies nothing', { a: 1 }, [], ['a', '_exist']],
  ['only an object has properties', [1], { a: 1 }, []],
  ['arrays ignore order but not length', { a: [1, 2], b: [1] }, { a: [2, 1], b: [1, 1] }, ['b']],
  ['one actual item may serve twice', { a: [1, 1], b: [1, 2] }, { a: [1, 2], b: [1, 1] }, ['b']],
  ['inner arrays swap sides', { a: [[1, 1]], b: [[1, 2]] }, { a: [[1, 2]], b: [[1, 1]] }, ['a']],
  ['objects in arrays are subsets', { a: [{ x: 1 }, { y: 2 }] }, { a: [{ x: 0, y: 2 }, { x: 1 }] }, []],
  ['secrets compare by content', { a: new Secret('s'), b: new Secret('s') }, { a: 's', b: 't' }, ['b']],
])('%s', (_, expected, actual, names) => {
  expect(diff(expected, actual)).toEqual(names);
});

test('numbers compare by their exact value', () => {
  const expected = parseJson('{"a": 1, "b": [2.0], "c": [0.5], "d": 9007199254740993}');
  const actual = parseJson('{"a": 1.0, "b": [2], "c": [0.55], "d": 9007199254740992.0}');
  expect(differingProperties(expected, actual)).toEqual(['c', 'd']);
});

test('a default stands in for a missing property, in its own order and never through a reference', () => {
  const properties = { a: { default: [1, 2] }, b: { default: [1, 2] }, c: { $ref: '#/properties/a' } };
  expect(diff({ a: [1, 2], b: [2, 1], c: [1, 2] }, {}, { properties })).toEqual(['b', 'c']);
});

test('write-only properties are skipped, with references resolved in the schema of each level', () => {
  const hidden = { $ref: '#/$defs/hidden' };
  const schema = {
    properties: {
      a: hidden,
      b: { $ref: '#/$defs/inner' },
      c: { properties: { x: hidden } },
      d: { $ref: '#/properties/d' },
    },
    $defs: { hidden: { writeOnly: true }, inner: { properties: { x: { writeOnly: true } } } },
  };
  expect(diff({ a: 1, b: { x: 1 }, c: { x: 1 }, d: 1 }, { b: {}, c: {} }, schema)).toEqual(['c', 'd']);
});
