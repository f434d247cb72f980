import { describe, expect, test } from 'vitest';
import { toValue } from '../../value/plain';
import { insertAt, moveItem, removeAt, renameKey, setAt } from './edit';
import { applyEdits } from './text-edits';

const set = (path, value, format?) => (text) => setAt(text, path, toValue(value), format);
const remove =
  (...path) =>
  (text) =>
    removeAt(text, path);
const insert = (path, index, value) => (text) => insertAt(text, path, index, toValue(value));
const move = (path, from, to) => (text) => moveItem(text, path, from, to);
const rename = (path, name) => (text) => renameKey(text, path, name);

const CASES = {
  YAML: [
    [
      'a value keeps its quotes, alignment and comment',
      "a:   'x'  # why\n",
      set(['a'], "it's"),
      "a:   'it''s'  # why\n",
    ],
    ['text that looks like something else is quoted', 'a: x\n', set(['a'], '0640'), 'a: "0640"\n'],
    ['an equal value changes nothing', 'a: 0x10\n', set(['a'], 16), 'a: 0x10\n'],
    ['an empty value is filled', 'a: # none\nb: 1\n', set(['a'], 2), 'a: 2 # none\nb: 1\n'],
    [
      'new keys are indented as the others are',
      'a:\n    b: 1\n# end\n',
      set(['c', 'd'], [1]),
      'a:\n    b: 1\nc:\n    d:\n        - 1\n# end\n',
    ],
    ['a text of comments gets its first key', '# empty\n', set(['a', 'b'], 1), '# empty\na:\n  b: 1\n'],
    ['a new key goes before a stray last marker', 'a: 1\n---\n', set(['b'], 2), 'a: 1\nb: 2\n---\n'],
    ['several lines become a block scalar', 'a: x # c\nb: 1\n', set(['a'], 'p\nq\n'), 'a: | # c\n  p\n  q\nb: 1\n'],
    ['a block scalar never swallows a comment', 'a: x\n  # c\n', set(['a'], 'p\nq'), 'a: "p\\nq"\n  # c\n'],
    ['a block scalar is replaced whole', 'a: >- # c\n  p\n  q\n\nb: 1\n', set(['a'], 'r'), 'a: r # c\n\nb: 1\n'],
    ['an object with the same keys keeps its comments', 'a:\n  b: 1 # c\n', set(['a'], { b: 2 }), 'a:\n  b: 2 # c\n'],
    ['flow style stays flow style', 'a: { b: 1 } # c\n', set(['a', 'd'], 'x,y'), 'a: { b: 1, d: "x,y" } # c\n'],
    ['an empty array becomes a block', 'a: []\n', insert(['a'], 0, { b: 1, c: 2 }), 'a:\n  - b: 1\n    c: 2\n'],
    ['items that stand apart stay so', '- a\n\n- b\n', insert([], 2, 'c'), '- a\n\n- b\n\n- c\n'],
    ['a new item takes no comment from the next', 'a:\n# one\n- 1\n', insert(['a'], 0, 0), 'a:\n- 0\n# one\n- 1\n'],
    ['the first key of an item can go', '- a: 1\n  b: 2\n', remove(0, 'a'), '- b: 2\n'],
    ['a removal leaves the comment above', '# c\na: 1 # d\nb: 2\n', remove('a'), '# c\nb: 2\n'],
    ['a removal leaves one gap', '- a\n\n- b\n\n- c\n', remove(1), '- a\n\n- c\n'],
    ['the last key leaves an empty object', 'a:\n  # c\n  b: 1\n', remove('a', 'b'), 'a: {}\n  # c\n'],
    ['a repeated key is removed everywhere', 'a: 1\nb: 2\na: 3\n', remove('a'), 'b: 2\n'],
    [
      'an item moves with its comments',
      'a:\n  # 1\n  - x\n  - y # 2\n',
      move(['a'], 0, 1),
      'a:\n  - y # 2\n  # 1\n  - x\n',
    ],
    ['a key is renamed in place', 'a: 1 # c\nb: 2\n', rename(['a'], 'x: y'), '"x: y": 1 # c\nb: 2\n'],
    ['an anchor stays, for its aliases to follow', 'a: &x 1\nb: *x\n', set(['a'], 2), 'a: &x 2\nb: *x\n'],
    [
      'a change through an alias leaves the anchor alone',
      'a: &x\n  k: 1\nb: *x\n',
      set(['b', 'k'], 2),
      'a: &x\n  k: 1\nb:\n  k: 2\n',
    ],
    ['an alias outlives its anchor', 'a: &x [1]\nb: *x\n', remove('a'), 'b: [1]\n'],
    ['an alias can move ahead of its anchor', '- &x a\n- *x\n', move([], 1, 0), '- a\n- &x a\n'],
    ['a document marker stays', '---\n', set(['a'], 1), '---\na: 1\n'],
    ['an explicit key is still reached', 'a:\n  ? b\n  : 1\nc: 2\n', set(['a', 'b'], 3), 'a:\n  b: 3\nc: 2\n'],
  ],
  JSON: [
    [
      'a new key goes after the comment of the last',
      '{\n\t"a": 1 // one\n}\n',
      set(['b', 'c'], true),
      '{\n\t"a": 1, // one\n\t"b": {\n\t\t"c": true\n\t}\n}\n',
    ],
    ['a trailing comma stays the habit', '[\n  1,\n]', insert([], 1, 2), '[\n  1,\n  2,\n]'],
    ['one line stays one line', '{"a":1}', set(['b'], [1, 2]), '{"a":1,"b":[1,2]}'],
    ['an empty object opens up', '{}\n', set(['a'], 1), '{\n  "a": 1\n}\n'],
    ['an empty text becomes JSON if asked', '', set(['a'], 1, 'json'), '{\n  "a": 1\n}\n'],
    ['the last key takes the comma along', '{\n  "a": 1, // one\n  "b": 2\n}', remove('b'), '{\n  "a": 1 // one\n}'],
    ['an item leaves no gap', '[1, 2, 3]', remove(1), '[1, 3]'],
    ['large integers beside it are not touched', '[9007199254740993, 1.0]', move([], 0, 1), '[1.0, 9007199254740993]'],
  ],
};

describe.each(Object.entries(CASES))('in %s', (_format, cases) => {
  test.each(cases)('%s', (_name, before, edit, after) => {
    expect(applyEdits(before, edit(before))).toBe(after);
    if (!before.includes('\n')) return;
    const windows = before.replaceAll('\n', '\r\n');
    expect(applyEdits(windows, edit(windows))).toBe(after.replaceAll('\n', '\r\n'));
  });
});

test.each([
  ['a: [1\n', set(['a'], 1), /not valid YAML/],
  ['a: text\n', set(['a', 'b'], 1), /'a' is a string, not an object/],
  ['a: [1]\n', set(['a', 3], 1), /'a' is an array of length 1, not an array that reaches \[3]/],
  ['a: 1\nb: 2\n', rename(['a'], 'b'), /already a key 'b'/],
])('an edit of %j that would lose data is refused', (text, edit, message) => {
  expect(() => edit(text)).toThrow(message);
});
