import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { iniFormat } from '../setting/ini-format';
import { jsonFormat, yamlFormat } from '../setting/structured-format';
import { mergeData } from './merge-data';
import { mergeLines } from './merge-lines';
import { applySplices, findSplices, invertSplices } from './splices';

describe('by lines', () => {
  test.for([
    ['a line added after ours', 'a\n', 'a\nb\n', 'a\nb\nc\n', 'a\nc\n'],
    ['a changed neighbour', 'a\nb=1\nc\n', 'a\nb=2\nc\n', 'A\nb=2\nC\n', 'A\nb=1\nC\n'],
    ['a last line that had no end', 'a', 'a\nb\n', 'x\na\nb\n', 'x\na'],
    ['a line after one that had no end', 'a', 'a\nb\n', 'a\nb\nc\n', 'a\nc\n'],
    ['a removed line, with a line added at the end', 'a\nb\n', 'a\n', 'a\nc\n', 'a\nb\nc\n'],
    ['a removed line, with a line added at the top', 'b\na\n', 'a\n', 'x\na\n', 'x\nb\na\n'],
    ['a removed line whose neighbours have changed', 'a\nb\nc\n', 'a\nc\n', 'A\nC\n', 'A\nb\nC\n'],
    ['a removed line that someone put back', 'a\nb\nc\n', 'a\nc\n', 'a\nb\nc\nd\n', 'a\nb\nc\nd\n'],
    [
      'an added line that has gone, with another in its place',
      'a\n',
      'a\nPort 2\n',
      'a\nAllowUsers bob\n',
      'a\nAllowUsers bob\n',
    ],
    ['an added line that someone removed', 'a\n', 'a\nb\n', 'x\na\n', 'x\na\n'],
    ['an added line that was sorted away', 'b\nc\nd\n', 'b\nc\nd\na\n', 'a\nb\nc\nd\n', 'b\nc\nd\n'],
    ['line ends that were converted', 'a\nb=1\n', 'a\nb=2\n', 'a\r\nb=2\r\n', 'a\r\nb=1\r\n'],
    ['a last line that the edit only ended', 'a\nb', 'a\nb\n', 'a\nx\nb\n', 'a\nx\nb'],
    ['a line end that is back already', ' \r\n \nb\n', ' \n \nb\n', 'x\n \r\n \nb\n', 'x\n \r\n \nb\n'],
    ['line ends that the edit mended', 'a\r\nb\r\n', 'a\nb\n', 'a\nb\nc\n', 'a\r\nb\r\nc\n'],
  ])('%s is no conflict', ([, before, after, now, text]) => {
    expect(mergeLines({ before, after, now })).toEqual({ text, conflicts: [] });
  });

  test.for([
    ['was changed again', 'a\nb=1\n', 'a\nb=2\n', 'a\nb=3\nc\n', 'a\nb=1\nc\n'],
    ['was changed, and then removed', 'a\nb=1\nc\n', 'a\nb=2\nc\n', 'a\nc\n', 'a\nb=1\nc\n'],
    ['was added, and then changed', 'a\n', 'a\nport=2\n', 'a\nport=3\nother\n', 'a\nother\n'],
    ['was removed, and now stands elsewhere', 'a\nb\nc\n', 'a\nc\n', 'a\nc\nb\n', 'a\nb\nc\nb\n'],
    ['was removed, and then set anew', 'a\nX=1\nc\n', 'a\nc\n', 'a\nX=7\nc\n', 'a\nX=1\nc\n'],
    ['was removed from a block that has gone', 'a\nBEGIN\nk\nEND\n', 'a\nBEGIN\nEND\n', 'a\n', 'a\nk\n'],
    ['starts a block that was added to', 'a\n', 'a\nBEGIN\nk\nEND\n', 'a\nBEGIN\nk\nmine\nEND\nz\n', 'a\nz\n'],
  ])('a line that %s is a conflict, and force changes no other line', ([, before, after, now, text]) => {
    expect(mergeLines({ before, after, now })).toEqual({ text, conflicts: ['line 2'] });
  });

  test('thousands of removed lines come back around a later edit', () => {
    const text = (line) => Array.from({ length: 3000 }, (_, index) => line(index)).join('');
    const [before, after] = [text((n) => `keep ${n}\ndrop ${n}\n`), text((n) => `keep ${n}\n`)];
    const edit = (version) => version.replace('keep 7\n', 'kept 7\n');
    expect(mergeLines({ before, after, now: edit(after) })).toEqual({ text: edit(before), conflicts: [] });
  });

  test('a second merge changes nothing, even among repeated lines', () => {
    const lines = fc.array(fc.constantFrom('x\n', 'y\n', '\n'), { maxLength: 6 });
    const property = fc.property(lines, lines, lines, fc.nat(6), (old, added, later, at) => {
      const [before, after] = [old.join(''), old.toSpliced(at, 0, 'BEGIN\n', ...added, 'END\n').join('')];
      const { text } = mergeLines({ before, after, now: `top\n${after}end\n${later.join('')}` });
      expect(text).toBe(`top\n${before}end\n${later.join('')}`);
      const again = mergeLines({ before, after, now: text });
      expect(again.conflicts.length > 0 ? text : again.text).toBe(text);
    });
    fc.assert(property, { seed: 15, numRuns: 500 });
  });
});

describe('by data', () => {
  const merge = (format, before, after, now) => mergeData({ before, after, now }, format, {});

  test.for([
    ['on one line', jsonFormat, '{"a": 1, "b": 1}', '{"a": 2, "b": 1}', '{"a": 2, "b": 5}', '{"a": 1, "b": 5}'],
    ['after our key', jsonFormat, '{"a": 1}', '{"a": 1, "b": 2}', '{"a": 1, "b": 2, "c": 3}', '{"a": 1, "c": 3}'],
    [
      'in a map that we made',
      yamlFormat,
      'a: 1\n',
      'a: 1\nm:\n  k: 1\n',
      'a: 1\nm:\n  k: 1\n  z: 2\n',
      'a: 1\nm:\n  z: 2\n',
    ],
    ['in a section that we made', iniFormat, '[a]\n', '[a]\n[s]\nk=1\n', '[a]\n[s]\nk=1\nz=2\n', '[a]\n[s]\nz=2\n'],
    [
      'beside a key that we removed',
      yamlFormat,
      "a: 1\nb: '2' # why\nc: 3\n",
      'a: 1\nc: 3\n',
      'a: 9\nc: 3\n',
      "a: 9\nb: '2' # why\nc: 3\n",
    ],
    [
      'that reorders a list',
      jsonFormat,
      '[{"a": 0}, {"b": 1}]',
      '[{"a": 1}, {"b": 1}]',
      '[{"b": 1}, {"a": 1}]',
      '[{"b": 1}, {"a": 0}]',
    ],
    ['that adds to a list', jsonFormat, '[{"a": 0}]', '[{"a": 1}]', '[{"a": 1}, 5]', '[{"a": 0}, 5]'],
    ['in another item of a list', jsonFormat, '{"l": [1, 2]}', '{"l": [3, 2]}', '{"l": [3, 4]}', '{"l": [1, 4]}'],
  ])('a later edit %s stays', async ([, format, before, after, now, text]) => {
    expect(await merge(format, before, after, now)).toEqual({ text, conflicts: [] });
  });

  test.for([
    ['changed', 'a: 3\nb: 1\n'],
    ['removed', 'b: 1\n'],
  ])('a value that was %s since is named', async ([, now]) => {
    expect(await merge(yamlFormat, 'a: 1\nb: 1\n', 'a: 2\nb: 1\n', now)).toMatchObject({ conflicts: ["'a'"] });
  });
});

test('splices lead from any bytes to any others, and back', () => {
  const bytes = fc.array(fc.constantFrom(10, 13, 0, 97, 98, 233)).map((array) => Buffer.from(array));
  const property = fc.property(bytes, bytes, (before, after) => {
    const splices = findSplices(before, after);
    expect([applySplices(before, splices), applySplices(after, invertSplices(before, splices))]).toEqual([
      after,
      before,
    ]);
  });
  fc.assert(property, { seed: 15, numRuns: 500 });
});
