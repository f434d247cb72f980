import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEEDED } from '#testing/values';
import type { InstanceResult } from '../run/events';
import { toMap } from '../value/plain';
import { diffLines, foldUnchanged, type DiffLine } from './line-diff';
import { propertyChanges } from './property-changes';

function changesOf(desired: object, actual: object, differing: string[], rest: Partial<InstanceResult> = {}) {
  const states = { desired: toMap(desired), actual: toMap(actual) };
  return propertyChanges({ state: 'differs', seconds: 0, restarts: [], problems: [], differing, ...states, ...rest });
}

const SIGNS = { same: ' ', removed: '-', added: '+' };
const signed = (lines: readonly DiffLine[] = []) => lines.map(({ kind, text }) => SIGNS[kind] + text);

test("the document's properties come first, and the rest are unmanaged", () => {
  const actual = { owner: 'root', mode: '0644', path: 'a', _inDesiredState: false };
  expect(changesOf({ path: 'a', mode: '0640' }, actual, ['mode'])).toEqual([
    { name: 'path', status: 'matching', before: 'a', after: 'a' },
    { name: 'mode', status: 'differing', before: '0644', after: '0640' },
    { name: 'owner', status: 'unmanaged', before: 'root' },
  ]);
});

test('after a set, the right side is what the resource reported and not what was asked for', () => {
  const [change] = changesOf({ version: 'latest' }, { version: '1' }, ['version'], { after: toMap({ version: '2' }) });
  expect(change).toMatchObject({ before: '1', after: '2' });
});

test('a missing _exist counts as true on either side', () => {
  expect(changesOf({}, { _exist: false }, ['_exist'])).toMatchObject([{ before: false, after: true }]);
  expect(changesOf({ _exist: false }, {}, ['_exist'])).toMatchObject([{ before: true, after: false }]);
});

test('in a nested value, neither the order of keys nor keys that only the machine has are a difference', () => {
  const [change] = changesOf({ tls: { port: 443, on: true } }, { tls: { since: 1, on: true, port: 80 } }, ['tls']);
  expect(signed(change?.lines)).toEqual(['-port: 80', '+port: 443', ' "on": true']);
});

test.for([
  ['a\r\n', 'a\n', ['-a␍␊', '+a␊']],
  ['a\n', 'a', ['-a␊', '+a']],
  ['a b', 'a\tb ', ['-a·b', '+a→b·']],
  ['a b', 'a\u00a0b', ['-a·b', '+a\\u00a0b']],
  ['old one\nb\r\n', 'new one\nb\n', ['-old one', '-b␍␊', '+new one', '+b␊']],
] as const)('white space is drawn where it alone tells %j from %j', ([actual, desired, lines]) => {
  expect(signed(changesOf({ text: desired }, { text: actual }, ['text'])[0]?.lines)).toEqual(lines);
});

test('unchanged lines far from a change are folded', () => {
  const folded = foldUnchanged(diffLines('1\n2\n3\n4\n5\n6\n', '1\n2\n3\nx\n5\n6\n'), 1);
  expect(folded.map((line) => (line.kind === 'folded' ? line.count : line.text))).toEqual([2, '3', '4', 'x', '5', 1]);
});

test('a diff holds every line of both texts, in order', () => {
  const lines = fc.array(fc.constantFrom('a', 'b', 'c'), { maxLength: 8 });
  fc.assert(
    fc.property(lines, lines, (before, after) => {
      const diff = diffLines(before.map((line) => `${line}\n`).join(''), after.map((line) => `${line}\n`).join(''));
      expect(diff.filter(({ kind }) => kind !== 'added').map(({ text }) => text)).toEqual(before);
      expect(diff.filter(({ kind }) => kind !== 'removed').map(({ text }) => text)).toEqual(after);
    }),
    SEEDED,
  );
});

test('texts too large to compare finely are still shown whole', () => {
  const text = (word: string) => Array.from({ length: 30_000 }, (_, index) => `${word} ${index}\n`).join('');
  expect(diffLines(text('old'), text('new'))).toHaveLength(60_000);
});
