import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openValue, SEEDED } from '#testing/values';
import { formatJson } from '../value/json';
import { toValue } from '../value/plain';
import { Secret } from '../value/secret';
import { formatYaml } from './format-yaml';
import { parseStrictly } from './parse';

function expectToReadBack(value) {
  expect(formatJson(parseStrictly({ file: 'f', text: formatYaml(value) }).value)).toBe(formatJson(value));
}

test('any value reads back from its YAML, with its kinds and key order', () => {
  fc.assert(fc.property(openValue, expectToReadBack), SEEDED);
});

test('any lines of text read back, however they are indented', () => {
  const lines = fc.string({ unit: fc.constantFrom(' ', '\t', '\n', '\r', '#', '---', '"', 'a line of some length') });
  fc.assert(
    fc.property(lines, (text) => [text, [text], new Map([[text, text]])].forEach(expectToReadBack)),
    SEEDED,
  );
});

test('YAML is written as a person would write it', () => {
  const state = { mode: '0640', answer: 'yes', content: 'one\ntwo\n', ports: [80], password: new Secret('hunter2') };
  expect(formatYaml(toValue(state))).toBe(
    'mode: "0640"\nanswer: "yes"\ncontent: |\n  one\n  two\nports:\n  - 80\npassword: <secureValue>\n',
  );
});
