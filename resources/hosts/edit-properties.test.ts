import fc from 'fast-check';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { checkEditProperties } from '#testing/edit-properties';
import { instance } from '#testing/history';
import { documentText } from '#testing/run';
import { addingLine, awkwardTables, checkFormat, linesIn, toBytes, withoutMark } from '#testing/system-tables';
import { test } from '#testing/test';
import { hostsFormat } from './hosts-lines';

const PATH = 'image/etc/hosts';
const address = fc.constantFrom('127.0.0.1', '192.0.2.1', '192.0.2.5', '::1', '2001:DB8::0:5');
const space = fc.constantFrom(' ', '\t', '  \t');
const names = fc.shuffledSubarray(['box', 'BOX', 'localhost', 'web', 'mail'], { minLength: 1, maxLength: 3 });
const tables = awkwardTables(
  fc
    .tuple(fc.constantFrom('', ' '), address, space, names, space, fc.constantFrom('', ' ', '#x', ' # note'))
    .map(([indent, address, gap, names, between, end]) => indent + address + gap + names.join(between) + end),
);

/** Each line without the name, and without the lines that have no other. A last line may gain either kind of end. */
function unmanaged(bytes: Buffer) {
  const lines = linesIn(bytes).map((line) =>
    line.replace(/^( ?\S+\s+)(?:box\s+)+(?=\w)/i, '$1').replace(/\s+box\b/gi, ''),
  );
  const others = lines.filter((line) => !/^ ?[\w.:]+\s*(?:#.*)?$/s.test(line));
  return others.join('\n').replace(/\r$/, '');
}

test('an edit of a hosts file keeps the rest, converges and is reverted', async ({ folder }) => {
  const properties = fc.oneof(
    { arbitrary: address.map((address) => ({ name: 'box', address })), weight: 3 },
    fc.constant({ name: 'box', _exist: false }),
  );
  const laterEdit = addingLine('192.0.2.99 later');
  const cases = fc
    .record({ before: tables.map(toBytes), properties })
    .map((it) => ({ ...it, unmanaged, laterEdit, meaning: withoutMark }));
  await checkEditProperties(folder, { type: 'Host', path: PATH, root: 'image', cases, numRuns: 25 });
});

test('the format writes whatever it reads', () => checkFormat(hostsFormat, tables));

test('a revert keeps a name that someone has added to the line', async ({ folder }) => {
  await folder.write(PATH, '127.0.0.1 box localhost\n');
  const resources = [instance('Host', 'It', { name: 'box', address: '192.0.2.5' })];
  await cli(folder, ['config', '-r', 'image', 'set', '-i', documentText({ resources })]);
  await folder.write(PATH, '127.0.0.1 localhost lo\n192.0.2.5\tbox later\n');
  await cli(folder, ['history', 'revert', 'latest-set', '--apply', '--yes']);
  expect(await folder.read(PATH)).toBe('127.0.0.1 localhost lo box\n192.0.2.5\tlater\n');
});
