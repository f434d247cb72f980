import { expect, test } from 'vitest';
import { toValue } from '#shared/value/plain';
import { equals, valueAt } from '#shared/value/value';
import { settingIn } from './setting';
import { jsonFormat, yamlFormat } from './structured-format';

/** Without a value, it is a removal. A text that starts with a brace is JSON. */
function at(text, key, value) {
  const wanted = value === undefined ? { _exist: false } : { value: toValue(value) };
  return settingIn(text, { path: text.startsWith('{') ? 'a.json' : 'a.yaml', key, ...wanted }, 'file');
}

function passes(text, key, value) {
  const found = at(text, key, value).find();
  return value === undefined || !found ? value === found : !found.notInEffect && equals(found.value, toValue(value));
}

const BASE = 'base: &b\n  port: 1\n  db: { ssl: no, key: !secret k, n: 1 }\nprod:\n  <<: *b\n';

test.each([
  ['the last of a repeated key is changed', '{"a": 2, "a": 1}', 'a', 2, '{"a": 2, "a": 2}', []],
  ['a removal takes the hidden one too', 'a: 1\nb: 2\na: 3\n', 'a', undefined, 'b: 2\n', ['delete value 1 of a']],
  ['an inherited key is overridden', BASE, 'prod.port', 2, `${BASE}  port: 2\n`, []],
  [
    'an inherited map is copied with its meaning',
    BASE,
    'prod.db.n',
    2,
    `${BASE}  db:\n    ssl: no\n    key: !secret k\n    "n": 2\n`,
    [],
  ],
  [
    'a key of an inherited map is removed from a copy',
    BASE,
    'prod.db.n',
    undefined,
    `${BASE}  db:\n    ssl: no\n    key: !secret k\n`,
    [],
  ],
  ['a change to an anchor names its heirs', BASE, 'base.port', 2, BASE.replace('1', '2'), ['update key prod.port']],
  [
    'a new key shows in aliases',
    'a: &x { k: 1 }\nb: *x\n',
    'a.m',
    2,
    'a: &x { k: 1, m: 2 }\nb: *x\n',
    ['create key b.m'],
  ],
  ['an alias outlives its anchor', 'a: &x [no]\nb: *x\n', 'a', undefined, 'b: [no]\n', ['delete item a[0]']],
  [
    'a map that is replaced names its keys and comments',
    'a:\n  b: { c: 1, d: 2 }\n  e: "#" # why\nz: 1 # stays\n',
    'a',
    { b: { c: 3 } },
    'a:\n  b:\n    c: 3\nz: 1 # stays\n',
    ['delete key a.b.d', 'delete key a.e', 'delete comment 1 of a'],
  ],
  [
    'an array that is replaced names its items and comments',
    '{"a": [1, /* why */ "//", 1]}',
    'a',
    ['//', 1],
    '{"a": ["//", 1]}',
    ['delete item a[2]', 'delete comment 1 of a'],
  ],
  [
    'a misread item is quoted in its place',
    'a:\n- 22:22 # ssh\n- x\n',
    'a',
    ['22:22', 'x'],
    'a:\n- "22:22" # ssh\n- x\n',
    [],
  ],
  ['a number that YAML 1.1 takes for text is respelt', 'a: 0o17\n', 'a', 15, 'a: 15\n', []],
  ['keys are quoted too', 'a: 1\n', ['on', '<<'], { '=': '1_000' }, 'a: 1\n"on":\n  "<<":\n    "=": "1_000"\n', []],
  ['stray bytes stay in YAML', '#\udce9\n\udce9: 1\nb: \udce9\n', 'é', 2, '#\udce9\n\udce9: 2\nb: \udce9\n', []],
  ['stray bytes stay in JSON', '{"\udce9": 1, "b": "\udce9"}', ['é'], 2, '{"\udce9": 2, "b": "\udce9"}', []],
  ['stray bytes stay in a copy', 'a: &x [\udce9]\nb: *x\n', 'b.1', 1, 'a: &x [\udce9]\nb:\n  - "\udce9"\n  - 1\n', []],
])('%s', (_name, before, key, value, after, expected) => {
  expect(passes(before, key, value)).toBe(false);
  const { text, losses } = at(before, key, value).change();
  expect(text).toBe(after);
  expect(losses.map(({ action, noun, name }) => `${action} ${noun} ${name}`)).toEqual(expected);
  expect(passes(after, key, value)).toBe(true);
});

test('an inherited value is in effect, and of several merged maps the first wins', () => {
  expect(passes(BASE, 'prod.port', 1)).toBe(true);
  expect(passes('a: &a { k: 1 }\nb: &b { k: 2 }\nc: { <<: [*a, *b] }\n', 'c.k', 1)).toBe(true);
  expect(passes('a: &a { k: 1 }\nc: { "<<": *a }\n', 'c.k', 1)).toBe(false);
});

test.each([BASE, `${BASE}  port: 2\n`])('a key that would still be inherited is not removed', (text) => {
  expect(passes(text, 'prod.port', undefined)).toBe(false);
  expect(() => at(text, 'prod.port', undefined).change()).toThrow(/inherited through the '<<' on line 5/);
});

test.each([
  [yamlFormat, 'a:\n  <<: { k: 1 }\n  ssl: no\n  mode: 0755\n  key: !secret k\n', 'a: 1\n'],
  [jsonFormat, '{"a": "\udce9"}', '{"a": 1}'],
])('a revert writes a value back with its meaning', (format, before, after) => {
  const written = format.write(after, ['a'], valueAt(format.read(before), ['a']));
  expect(written).toBe(before.replace('{ k: 1 }', '\n    k: 1').replace(' \n', '\n'));
});
