import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEEDED } from '#testing/values';
import { diffFolded, diffLines, foldUnchanged } from './line-diff';

test('a folded diff is the whole diff with its unchanged lines folded', () => {
  const indexes = fc.uniqueArray(fc.nat(29), { maxLength: 3 });
  const ends = fc.constantFrom('\n', '\r\n');
  const property = fc.property(indexes, indexes, ends, fc.boolean(), (onlyBefore, onlyAfter, end, isEnded) => {
    const lines = Array.from({ length: 30 }, (_, index) => `line ${index}`);
    const [before, after] = [onlyAfter, onlyBefore].map(
      (absent) => lines.filter((_, index) => !absent.includes(index)).join(end) + (isEnded ? end : ''),
    );
    expect(diffFolded(before, after, 1000)).toEqual(foldUnchanged(diffLines(before, after)));
  });
  fc.assert(property, SEEDED);
});

test('only the lines that are shown count towards the limit', () => {
  const text = 'same\n'.repeat(1000);
  expect(diffFolded(text, `${text}new\n`, 15)).toHaveLength(5);
  expect(diffFolded(text, `${text}newer\n`, 15)).toBeUndefined();
});
