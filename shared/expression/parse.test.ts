import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEEDED, trickyText } from '#testing/values';
import { callsIn } from './ast';
import { ExpressionError } from './error';
import { evaluateText } from './evaluate';
import { escapeLiteral, parseStatement } from './parse';

const PIECES = [...'[](),.\' \n\t-"0', "''", 'add(', 'true', 'lambda(', 'a.b', "'x'", '9223372036854775808', '😀'];

test('for any text, the parser returns a tree or an error that points into the text', () => {
  fc.assert(
    fc.property(
      fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 16 }),
      fc.constantFrom('[', '[f(', ' ['),
      (rest, start) => {
        try {
          parseStatement(start + rest);
        } catch (error) {
          expect(error).toBeInstanceOf(ExpressionError);
          expect(error.range.start).toBeLessThan(error.range.end);
          expect(error.range.end).toBeLessThanOrEqual((start + rest).length);
        }
      },
    ),
    { ...SEEDED, numRuns: 3000 },
  );
});

test('any text can be written so that it evaluates to itself', async () => {
  await fc.assert(
    fc.asyncProperty(fc.constantFrom('', '[', '[[', ' [', '\n[['), trickyText, async (start, rest) => {
      expect(await evaluateText(escapeLiteral(start + rest), {})).toBe(start + rest);
    }),
    SEEDED,
  );
});

test('calls are listed in order of appearance, each with its place', () => {
  const text = '[a(b(), c(d()))[e()].f]';
  const calls = callsIn(parseStatement(text).root);
  expect(calls.map(({ range }) => text.slice(range.start, range.end))).toEqual([
    text.slice(1, -1),
    'b()',
    'c(d())',
    'd()',
    'e()',
  ]);
});

test.each([
  ['[section]', "write '[['"],
  ['[concat("a", "b")]', 'single quotes'],
  ["[concat('a, b)]", "write ' as ''"],
  ['[parameters(‘a’)]', 'typographic'],
  ['[add(1,\u00a02)]', 'no-break'],
  ['[add(1.5, 2)]', "json('1.5')"],
  ['[coalesce(null, 1)]', 'null()'],
  ["[concat([parameters('a')], 'b')]", 'needs no brackets'],
])('the mistake in %s gets a hint', (text, hint) => {
  expect(() => parseStatement(text)).toThrow(expect.objectContaining({ hint: expect.stringContaining(hint) }));
});

test('excessive nesting is refused with the limit, and a very long string is read', () => {
  expect(() => parseStatement(`[${'not('.repeat(50_000)}`)).toThrow('limit of 200');
  expect(parseStatement(`[f('${"''x".repeat(500_000)}')]`).root.args[0].value).toHaveLength(1_000_000);
});
