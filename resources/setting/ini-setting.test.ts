import { describe, expect, test } from 'vitest';
import { toValue } from '#shared/value/plain';
import { iniFormat } from './ini-format';
import { settingIn } from './setting';

const at = (text, properties) => settingIn(text, { path: 'a.ini', section: 's', key: 'k', ...properties }, 'file');
const passes = (text, properties) => {
  const found = at(text, properties).find();
  return found?.notInEffect === undefined && found?.value === properties.value;
};
const lossesOf = (text, properties) =>
  at(text, properties)
    .change()
    .losses.map(({ noun, name, before }) => `${noun} ${name}: ${before}`);

function expectToConverge(before, properties, after) {
  expect(passes(before, properties)).toBe(false);
  expect(at(before, properties).change().text).toBe(after);
  expect(passes(after, properties)).toBe(true);
}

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
  ['of two spellings, the exact one is meant if it is last', '[s]\nK=2\nk=1\n', 'v', '[s]\nK=2\nk=v\n'],
  ['null is a bare key', '[s]\nk=1 # c\n', null, '[s]\nk # c\n'],
  ['a bare key gets a value', '[s]\na = 1\nk\n', 'v', '[s]\na = 1\nk = v\n'],
  ['a colon needs no space', '[s]\nk:1\n', 'v', '[s]\nk:v\n'],
  ['a default is left alone', '[DEFAULT]\nk=v\n[s]\n', 'v', '[DEFAULT]\nk=v\n[s]\nk=v\n'],
  ['a stray byte stays', '[s]\n;\udce9\nk=1 ;\udce9\n', 'é', '[s]\n;\udce9\nk=é ;\udce9\n'],

  ['backslashes join lines', '[s]\nk=a \\\n  --b=1 \\\n  --c\nz=1\n', 'v', '[s]\nk=v\nz=1\n'],
  ['a backslash joins past a comment', '[s]\nk=a \\\n# c\n--b\nz=1\n', 'v', '[s]\nk=v\nz=1\n'],
  ['a joined line is no key', '[s]\na=1 \\\n  k=2\n', 'v', '[s]\na=1 \\\n  k=2\nk=v\n'],
  ['a last backslash does not swallow a new key', '[s]\na=1 \\', 'v', '[s]\na=1 \\\n\nk=v\n'],
  ['a Windows folder joins nothing', '[s]\nk=C:\\a\\\nz=1\n', 'D:\\', '[s]\nk=D:\\\nz=1\n'],
  ['Windows folders can be indented lines', '[s]\nk=C:\\a\\\n C:\\b\\\nz=1\n', 'v', '[s]\nk=v\nz=1\n'],
  ['indented lines go on past gaps', '[s]\nk=a\n\n  b\n#c\n  d=1\n\nz=1\n', 'v', '[s]\nk=v\n\nz=1\n'],
  ['an indented line is no key', '[s]\na=\n  k=2\n', 'v', '[s]\na=\n  k=2\nk=v\n'],
  ['keys that are all indented stay keys', '[s]\n\tk=1\n    z=2\n', 'v', '[s]\n\tk=v\n    z=2\n'],
  ['quotes hold several lines', '[s]\nk="a\n\n;b\nc" ; d\nz=1\n', 'v', '[s]\nk="v" ; d\nz=1\n'],
  ['a quoted line is no key or header', '[s]\na="\nk=2\n[t]\n"\n', 'v', '[s]\na="\nk=2\n[t]\n"\nk=v\n'],
  ['a lone quote holds nothing', '[s]\nk="a\nz="b"\n', 'v', '[s]\nk=v\nz="b"\n'],

  ['several lines are indented', '[s]\r\nk=1\r\n', 'a\n\nb>=1\n', '[s]\r\nk=a\r\n\r\n    b>=1\r\n'],
  ['several lines keep the old quotes', '[s]\nk="1"\n', 'a\nb', '[s]\nk="a\nb"\n'],
  ['several lines keep the old backslashes', '[s]\nk=1 \\\n 2\n', 'a\nb', '[s]\nk=a \\\n b\n'],
  ["the document's own backslashes stay", '[s]\n', 'a \\\n  b', '[s]\nk=a \\\n  b\n'],

  ['an array is a repeated key', '[s]\nz = 1\n', ['a', 2n], '[s]\nz = 1\nk = a\nk = 2\n'],
  ['right values stay where they are', '[s]\n;b\nk=b ;x\nz=1\nk=d\n', [...'abc'], '[s]\n;b\nk=a\nk=b ;x\nz=1\nk=c\n'],
  ['an array reaches over repeated sections', '[s]\nk=a\n[t]\n[s]\nk=b\n', ['b'], '[s]\n[t]\n[s]\nk=b\n'],
  ['an empty array leaves no value', '[s]\nk=a\nk=b\n', [], '[s]\n'],
  ['an array keeps the form of indented lines', '[s]\nk =\n\ta\n\tb\n', ['b', 'c'], '[s]\nk =\n\tb\n\tc\n'],
  ['a cleared value does not count', '[s]\nk=v\nk=\n', 'v', '[s]\nk=v\nk=\nk=v\n'],
  ['the empty value that clears stays', '[s]\nk=\nk=a\n', ['b', 'c'], '[s]\nk=\nk=b\nk=c\n'],
  ['an array can clear', '[s]\nk=a\n', ['', 'a'], '[s]\nk=\nk=a\n'],
])('%s', (_name, before, value, after) => expectToConverge(before, { value }, after));

test.each([
  ['systemd has no comment after a value', 'a.service', '[s]\nk=v # c\n', 'v', '[s]\nk=v\n'],
  ['systemd has exact names', 'a.service.d/b.conf', '[s]\nK=v\n', 'v', '[s]\nK=v\nk=v\n'],
  ['systemd joins a line that is not indented', 'a.timer', '[s]\nk=a \\\nb=1\nz=1\n', 'v', '[s]\nk=v\nz=1\n'],
  ['systemd gets backslashes', 'a.service', '[s]\n', 'a\nb=1', '[s]\nk=a \\\n    b=1\n'],
  ['git gets quotes and escapes', '.gitconfig', '[S]\n\tK = 1 #c\n', 'a;\\\n', '[S]\n\tK = "a;\\\\" #c\n'],
  ['Python has no quotes', 'setup.cfg', '[s]\nk = "v"\n', 'v', '[s]\nk = v\n'],
  ['Python has exact sections', 'tox.ini', '[S]\nk = v\n', 'v', '[S]\nk = v\n\n[s]\nk = v\n'],
  ['Python gets an array as lines', 'tox.ini', '[s]\nk = a\n', ['a', 'B=1'], '[s]\nk =\n    a\n    B=1\n'],
  ['PHP gets quotes where it needs them', 'php.ini', '[s]\nk = 1;c\n', 'a=b', '[s]\nk = "a=b";c\n'],
  ['PHP keeps an expression', 'php.ini', '[s]\nk = "1"\n', 'E_ALL & ~E_NOTICE', '[s]\nk = E_ALL & ~E_NOTICE\n'],
])('%s', (_name, path, before, value, after) => expectToConverge(before, { path, value }, after));

test('a key with no section goes above the first section and its comment', () => {
  expect(at('; s\n[s]\nk=1\n', { section: undefined, value: 'v' }).change().text).toBe('k=v\n; s\n[s]\nk=1\n');
});

test('a key may hold a colon', () => {
  expectToConverge('[s]\na:b=1\nc:22\n', { key: 'a:b', value: '2' }, '[s]\na:b=2\nc:22\n');
  expect(passes('[s]\nc:22\n', { key: 'c:22', value: null })).toBe(true);
});

test("a key of Samba's may hold a colon and a space, once the dialect is known", () => {
  const properties = { key: 'idmap config * : backend', value: 'ad' };
  const [before, after] = ['tdb', 'ad'].map((value) => `[s]\n  ${properties.key} = ${value}\n`);
  expect(() => at(before, properties)).toThrow("cannot hold ': '");
  expectToConverge(before, { ...properties, dialect: 'plain' }, after);
});

test('names and values with stray bytes are found', () => {
  expect(passes('[\udce9]\n\udce9=\udce9\n', { section: 'é', key: 'é', value: 'é' })).toBe(true);
});

describe('a repeated key', () => {
  const UNIT = { path: 'a.service', key: 'Environment' };

  test('has any value of a known list', () => {
    expect(passes('[s]\nEnvironment=A=1\nEnvironment=B=2\n', { ...UNIT, value: 'A=1' })).toBe(true);
    expect(passes('[s]\nk[]=a\nk[]=b\n', { key: 'k[]', value: 'a' })).toBe(true);
  });

  test('does not have a variable that a later value sets again', () => {
    expect(passes('[s]\nEnvironment=A=1\nEnvironment=B=2 "A=3"\n', { ...UNIT, value: 'A=1' })).toBe(false);
  });

  test('gets its value after the empty one of a drop-in', () => {
    const properties = { path: 'a.service', key: 'ExecStart', value: '/b' };
    expectToConverge('[s]\nExecStart=\n', properties, '[s]\nExecStart=\nExecStart=/b\n');
    expectToConverge('[s]\nExecStart=\nExecStart=/a\n', properties, '[s]\nExecStart=\nExecStart=/b\n');
  });

  test('that is no list to PHP has its last value replaced, even if an earlier one is right', () => {
    expectToConverge('[s]\nk=v\nk=2\n', { path: 'php.ini', value: 'v' }, '[s]\nk=v\nk=v\n');
  });

  test('is reported whole for a removal, so that a revert can put it back', () => {
    expect(at('[s]\nk=1\nk=2\n', { _exist: false }).find().value).toEqual(['1', '2']);
  });
});

test.each([
  ['the last value, which is replaced', '[s]\nk=1\nk=2\n', { value: 'v' }, ['value 2 of k: 2']],
  ['the values that an array lacks', '[s]\nk=1\nk=2\nk=3\n', { value: ['2'] }, ['value 1 of k: 1', 'value 3 of k: 3']],
  ['the lines that an array lacks', '[s]\nk=\n a\n b\n', { value: ['b'] }, ['value 1 of k: a']],
  ['every value in a removal', '[s]\nk=1\nk=2\n', { _exist: false }, ['value 1 of k: 1', 'value 2 of k: 2']],
  ['a comment inside a value', '[s]\nk=a \\\n# why\n b\n', { value: 'v' }, ['comment 1 of k: # why']],
  ['nothing for the change of an only value', '[s]\nk=1 ; why\n', { value: 'v' }, []],
])('the losses are %s', (_name, text, properties, losses) => {
  expect(lossesOf(text, properties)).toEqual(losses);
});

test.each([
  ['a value that a later one may overrule', '[s]\nk=v\nk=2\n', {}, /several values \(line 2, 3\)/],
  ['a value that a later section may overrule', '[s]\nk=v\n[t]\n[s]\nk=2\n', {}, /several values \(line 2, 5\)/],
  ['a key that Python would find twice', '[s]\nk=1\nK=v\n', { path: 'tox.ini' }, /repeated \(line 2, 3\)/],
  ['a new value for a list', '[s]\nk[]=1\nk[]=2\n', { key: 'k[]' }, /several values/],
  ['a later key in another case', '[s]\nk=v\nK=2\n', {}, /differ by case \(line 2, 3\)/],
  ['a section in two cases', '[S]\nk=v\n[s]\n', {}, /differ by case/],
  ['a backslash before a key', '[s]\nk=a \\\nz=1\n', {}, /Line 3 may be a part of the value on line 2/],
  ['a key after a backslash', '[s]\na=b\\\nk=v\n', {}, /Line 3 may be/],
  ['a key before an indented one', '[s]\nk=v\n  z=2\n', {}, /Line 3 may be/],
  ['a key that may be an indented line', '[s]\na=1\n  z=2\n  k=v\n', {}, /Line 3 may be/],
  ['quotes around what may be keys', '[s]\nk="a\nz=5"\n', {}, /Line 3 may be/],
  ['a key that may hold a colon', '[s]\nk:a=1\n', {}, /line 2 may end at/],
  ['a key beside its header', '[s] k=v\n', {}, /Line 1 has both/],
  ['a key that a later section of php.ini overrules', '[s]\nk=v\n[t]\nk=2\n', { path: 'php.ini' }, /line 4, in \[t\]/],
  ['a value that would swallow the next key', '[s]\nk=1\nz=2\n', { value: 'a \\' }, /Line 3 could then/],
  ['a value that no quotes could hold', '', { value: ` "'` }, /no quotes would keep/],
  ['a value with a line that reads as a key', '', { value: 'a\nadmin=1' }, /read as a comment, a key/],
  ['an array within an array', '', { value: [[]] }, /cannot be an array/],
])('%s fails a test, and is refused', (_name, text, properties, cause) => {
  expect(passes(text, { value: 'v', ...properties })).toBe(false);
  expect(() => at(text, { value: 'v', ...properties }).change()).toThrow(cause);
});

test.each([
  ['of two spellings', '[s]\nk=1\nK=2\n', /differ by case/],
  ['of a key that a default would stand in for', '[DEFAULT]\nk=1\n[s]\n', /line 2, in \[DEFAULT\]/],
])('the removal %s is refused', (_name, text, cause) => {
  expect(at(text, { _exist: false }).find()).toBeDefined();
  expect(() => at(text, { _exist: false }).change()).toThrow(cause);
});

test('a dialect settles what is ambiguous', () => {
  expectToConverge('[s]\nk=1\n  z=2\n', { dialect: 'python', value: 'v' }, '[s]\nk=v\n');
  expectToConverge('[s]\nk=1\n  z=2\n', { dialect: 'plain', value: 'v' }, '[s]\nk=v\n  z=2\n');
  expectToConverge('[s]\nk=1\nK=2\n', { dialect: 'plain', value: 'v' }, '[s]\nk=v\nK=2\n');
});

test.each(['a=b', '[a]', '; a', 'a\nb', 'a '])('the key %j, which would read as something else, is refused', (key) => {
  expect(() => at('', { key, value: 'v' })).toThrow(/INI 'key'/);
});

test.each([
  ['one value of several', ['s', 'k'], ['1', '"3" ; c'], '[s]\nk = 1\nk = "3" ; c\n'],
  ['a value by its index', ['s', 'k', 0], '3', '[s]\nk = 3\nk = 2\n'],
  ['a whole section', ['t'], { a: ['x\n  y', null] }, '[s]\nk = 1\nk = 2\n\n[t]\na = x\n  y\na\n'],
  ['an empty section', ['t'], {}, '[s]\nk = 1\nk = 2\n[t]\n'],
  ['the absence of a section', ['s'], undefined, ''],
])('a revert can write %s', (_name, path, value, after) => {
  expect(iniFormat.write('[s]\nk = 1\nk = 2\n', path, value && toValue(value))).toBe(after);
});
