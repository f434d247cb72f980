import fc from 'fast-check';
import { checkEditProperties } from '#testing/edit-properties';
import { addingLine, awkwardTables, checkFormat, linesIn, toBytes, withoutMark } from '#testing/system-tables';
import { test } from '#testing/test';
import { environmentFormat } from './assignments';

const value = fc.constantFrom('1', '"a b"', "'c'", '', 'caf\xe9', 'x ', '"y" # note', 'one\\\n  continued');
const tables = awkwardTables(
  fc
    .oneof(
      {
        arbitrary: fc.tuple(
          fc.constantFrom('', '\t', 'export '),
          fc.constantFrom('OURS=', 'OURS_TOO=', 'ours='),
          value,
        ),
        weight: 5,
      },
      fc.constantFrom(['OURS = 1'], ['#OURS=1'], ['OTHER=\\\nOURS=inside']),
    )
    .map((parts) => parts.join('')),
);

/** All lines but the assignments to the variable. A comment after its value is a part of the assignment. */
const unmanaged = (bytes: Buffer) =>
  linesIn(bytes)
    .join('\n')
    .replace(/^(?:\t|export )?OURS=(?!inside)(?:one\\\n)?[^\n]*|^# note$/gm, '\0')
    .split('\n')
    .filter((line) => line !== '\0');

test('an edit of /etc/environment keeps the rest, converges and is reverted', async ({ folder }) => {
  const properties = fc
    .constantFrom({ value: '1' }, { value: 'a b' }, { value: '$é' }, { value: '' }, { _exist: false })
    .map((wanted) => ({ name: 'OURS', ...wanted }));
  const laterEdit = addingLine('LATER=1');
  const cases = fc
    .record({ before: tables.map(toBytes), properties })
    .map((it) => ({ ...it, unmanaged, laterEdit, meaning: withoutMark }));
  await checkEditProperties(folder, {
    type: 'Environment',
    path: 'image/etc/environment',
    root: 'image',
    cases,
    numRuns: 25,
  });
});

test('the format writes whatever it reads', () => checkFormat(environmentFormat, tables));
