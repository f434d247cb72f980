import { diffLines } from '#shared/render/line-diff';
import { expect, test } from 'vitest';
import { changedWords, sideBySide } from './diff-rows';

const rowsOf = (before, after) => sideBySide(diffLines(before, after));
const textsOf = (before, after) => rowsOf(before, after).map((row) => [row.before?.text, row.after?.text]);

test('a replaced line stands beside its replacement, and the rest of a change stands alone', () => {
  expect(textsOf('a\nb\nc\nd\ne\n', 'a\nB\nd\nE\nF\n')).toEqual([
    ['a', 'a'],
    ['b', 'B'],
    ['c', undefined],
    ['d', 'd'],
    ['e', 'E'],
    [undefined, 'F'],
  ]);
});

test('only the words that differ are marked', () => {
  const { before, after } = changedWords(rowsOf('port = 80\n', 'port = 443\n')[0]);
  expect([before, after].map((side) => side.filter(({ changed }) => changed).map(({ text }) => text))).toEqual([
    ['80'],
    ['443'],
  ]);
});
