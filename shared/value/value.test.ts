import { expect, test } from 'vitest';
import { parseJson as json } from './json';
import { toMap, toPlain, toValue } from './plain';
import { REDACTED, Secret } from './secret';
import {
  equals,
  formatPath,
  holdsSecret,
  isInt64,
  kindOf,
  markSecret,
  redactMarked,
  reveal,
  valueAt,
  visitLeaves,
  withEntry,
  without,
} from './value';

test.each([
  ['{"a":1,"b":[2]}', '{"b":[2],"a":1}', true],
  ['[1,2]', '[2,1]', false],
  ['[1]', '[1,null]', false],
  ['1', '1.0', false],
  ['"a"', '"A"', false],
  ['{"a":null}', '{"b":null}', false],
  ['{}', '[]', false],
  ['9007199254740993', '9007199254740992', false],
])('whether %s equals %s is %s', (left, right, expected) => {
  expect([equals(json(left), json(right)), equals(json(right), json(left))]).toEqual([expected, expected]);
});

test('a secret has the kind of its content, and is compared by it', () => {
  expect(kindOf(markSecret(5n))).toBe('integer');
  expect(equals([markSecret('a')], ['a'])).toBe(true);
  expect(equals(markSecret('a'), markSecret('b'))).toBe(false);
});

test('secrets are found, redacted and revealed at any depth', () => {
  const value = toValue({ users: [{ login: new Secret(toMap({ password: new Secret('hunter2') })) }] });
  expect(holdsSecret(value)).toBe(true);
  expect(redactMarked(value)).toEqual(toValue({ users: [{ login: REDACTED }] }));
  expect(reveal(value)).toEqual(toValue({ users: [{ login: { password: 'hunter2' } }] }));
  expect(holdsSecret(reveal(value))).toBe(false);
});

test('the check for 64-bit integers is exact at both bounds', () => {
  expect([-(2n ** 63n) - 1n, -(2n ** 63n), 2n ** 63n - 1n, 2n ** 63n].map(isInt64)).toEqual([false, true, true, false]);
});

test('each leaf is visited in order, with a path that leads back to it', () => {
  const value = json('{"a":[1,{"b":null}],"c":"x"}');
  const seen = [];
  visitLeaves(value, (leaf, path) => seen.push([formatPath(path), leaf, valueAt(value, path)]));
  expect(seen).toEqual([
    ['a[0]', 1n, 1n],
    ['a[1].b', null, null],
    ['c', 'x', 'x'],
  ]);
  expect(valueAt(value, ['a', '0'])).toBeUndefined();
});

test('changing an object leaves the original alone', () => {
  const original = toMap({ a: 1, b: 2 });
  expect([...withEntry(original, 'a', 3n).values()]).toEqual([3n, 2n]);
  expect([...without(original, 'a').keys()]).toEqual(['b']);
  expect(original).toEqual(json('{"a":1,"b":2}'));
});

test('ordinary data becomes a value, with whole numbers as integers and undefined keys left out', () => {
  expect(toValue({ count: 2, ratio: 0.5, gone: undefined, list: [null] })).toEqual(
    json('{"count":2,"ratio":0.5,"list":[null]}'),
  );
  expect(() => toValue({ run() {} })).toThrow('A function is not data.');
});

test('data for a library holds no secret, and __proto__ stays an ordinary key', () => {
  expect(toPlain([new Secret('hunter2')])).toEqual([REDACTED]);
  expect(Object.keys(toPlain(json('{"__proto__":{"admin":true}}')))).toEqual(['__proto__']);
});
