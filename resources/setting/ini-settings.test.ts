import { expect, test } from 'vitest';
import { iniSettings } from './ini-settings';

test.each([
  ['a new key looks like its neighbour', '[s]\n\ta = 1\n\n; t\n[t]\n', 'v', '[s]\n\ta = 1\n\tk = v\n\n; t\n[t]\n'],
  ['a new section goes last', '[t]\r\na: 1', true, '[t]\r\na: 1\r\n\r\n[s]\r\nk: true\r\n'],
  ['a key in a comment stays a comment', '[s]\n;k=1\n', 'v', '[s]\nk=v\n;k=1\n'],
  ['the last of a repeated key is the setting', '[s]\nk=1\n[s]\nk=2\n', 3n, '[s]\nk=1\n[s]\nk=3\n'],
  ['an empty value is filled', '[s]\nk =\n', 'v', '[s]\nk = v\n'],
  ['a comment is not an empty value', '[s]\nk = ; none\n', 'v', '[s]\nk = v ; none\n'],
  ['a comment stays one when the value is emptied', '[s]\nk=5 #note\n', '', '[s]\nk= # note\n'],
  ['a comment stays one when the quotes go', '[s]\nk="a";note\n', '6"', '[s]\nk=6" ; note\n'],
  ['a colour is not a comment', '[s]\nk = #000\n', '#fff', '[s]\nk = #fff\n'],
  ['a value may hold what looks like a comment', '[s]\nk=1\n', 'a ; b', '[s]\nk=a ; b\n'],
  ['a value may hold separators and quotes', '[s]\nk="1"\n', '"a=b: c"', '[s]\nk="a=b: c"\n'],
  ['spaces at the ends are quoted', '[s]\nk=1\n', ' v', '[s]\nk=" v"\n'],
  ['a value of several lines is replaced whole', '[s]\nk =\n  a>=1\n  b\nz = 1\n', 'v', '[s]\nk = v\nz = 1\n'],
  ['another case is the same key', '[S]\nK=1\n', 'v', '[S]\nK=v\n'],
  ['of two spellings, the exact one is meant', '[s]\nk=1\nK=2\n', 'v', '[s]\nk=v\nK=2\n'],
  ['null is a bare key', '[s]\nk=1 # c\n', null, '[s]\nk # c\n'],
  ['a bare key gets a value', '[s]\na = 1\nk\n', 'v', '[s]\na = 1\nk = v\n'],
])('%s', (_name, before, value, after) => {
  const desired = { path: 'a.ini', section: 's', key: 'k', value };
  expect(iniSettings.find(before, desired, '')).not.toEqual({ value });
  expect(iniSettings.change(before, desired, '')).toBe(after);
  expect(iniSettings.find(after, desired, '')).toEqual({ value });
});

test('a key with no section goes above the first section and its comment', () => {
  expect(iniSettings.change('; s\n[s]\nk=1\n', { key: 'k', value: 'v' }, '')).toBe('k=v\n; s\n[s]\nk=1\n');
});

test.each(['a=b', '[a]', '; a', 'a\nb', 'a '])('the key %j, which would read as something else, is refused', (key) => {
  expect(() => iniSettings.change('', { key, value: 'v' }, '')).toThrow(/INI 'key'/);
});

test('a removal never takes two spellings for one key', () => {
  const removal = { section: 's', key: 'k', _exist: false };
  expect(() => iniSettings.change('[s]\nk=1\nK=2\n', removal, '')).toThrow(/differ by case/);
});

test('a value that no quotes could hold is refused', () => {
  expect(() => iniSettings.change('', { key: 'k', value: ` "'` }, '')).toThrow(/both kinds of quotes/);
});

test('a change that would swallow the next key is refused', () => {
  expect(() => iniSettings.change('k=1\n  other=2\n', { key: 'k', value: '' }, '')).toThrow(/indented line/);
});
