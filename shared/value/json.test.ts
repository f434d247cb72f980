import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openValue, SEEDED, trickyText } from '#testing/values';
import { LIMITS } from '../limits';
import { formatFloat, formatJson, parseJson, tryParseJson } from './json';
import { toMap, toPlain } from './plain';
import { Secret } from './secret';

test('any value reads back from its JSON, compact or indented', () => {
  fc.assert(
    fc.property(openValue, fc.constantFrom('', '  '), (value, indent) => {
      const text = formatJson(value, indent);
      expect(parseJson(text)).toEqual(value);
      expect(formatJson(parseJson(text), indent)).toBe(text);
      expect(JSON.parse(text)).toEqual(toPlain(value));
    }),
    SEEDED,
  );
});

test('nothing is accepted that is not JSON', () => {
  fc.assert(
    fc.property(trickyText, fc.constantFrom('$', '[$]', '"$"', '{"a":$}'), (text, frame) => {
      const framed = frame.replace('$', () => text);
      if (tryParseJson(framed) !== undefined) expect(() => JSON.parse(framed)).not.toThrow();
    }),
    SEEDED,
  );
});

test.each([
  '[9223372036854775807,-9223372036854775808]',
  '[4,4.0,-0.0]',
  '{"b":1,"10":2,"2":3}',
  '{"__proto__":{"admin":true}}',
  String.raw`["a\\","\"","\n"]`,
])('%s survives reading and writing', (text) => {
  expect(formatJson(parseJson(text))).toBe(text);
});

test.each([
  [0.1, '0.1'],
  [100, '100.0'],
  [1e16, '1e16'],
  [1.5e-7, '1.5e-7'],
])('the float %d is written as %s', (value, text) => {
  expect(formatFloat(value)).toBe(text);
});

test('indented JSON keeps empty arrays and objects on one line', () => {
  expect(formatJson(parseJson('{"a":[1,{}],"b":[]}'), '  ')).toBe('{\n  "a": [\n    1,\n    {}\n  ],\n  "b": []\n}');
});

test('a secret is written as its placeholder', () => {
  expect(formatJson(toMap({ password: new Secret('hunter2') }))).toBe('{"password":"<secureValue>"}');
});

test.each([
  ['', 'Expected a value at character 1.'],
  ['[1,]', 'Expected a value at character 4.'],
  ['[1 2]', "Expected ',' or ']' at character 4."],
  ['{a:1}', 'Expected a key in double quotes at character 2.'],
  ['{"a" 1}', "Expected ':' at character 6."],
  ['"hunter2', 'The string has no closing quote at character 1.'],
  ['"hunter\\q"', 'The string holds a control character or an unknown escape at character 1.'],
  ['"\\ud800"', 'The string holds half of a surrogate pair at character 1.'],
  ['1e999', 'The number is too large at character 1.'],
  ['01', 'Expected the end of the text at character 2.'],
])('%j is refused with its cause and place, and is not quoted', (text, message) => {
  expect(() => parseJson(text)).toThrow(expect.objectContaining({ message }));
});

test('endless nesting hits the limit before it exhausts the stack', () => {
  expect(() => parseJson('['.repeat(100_000))).toThrow(`limit of ${LIMITS.valueDepth} levels`);
});
