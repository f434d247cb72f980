import fc from 'fast-check';
import { checkEditProperties } from '#testing/edit-properties';
import { addingLine, awkwardTables, checkFormat, linesIn, toBytes, withoutMark } from '#testing/system-tables';
import { test } from '#testing/test';
import { cronFormat } from './cron-table';

const schedule = fc.constantFrom('5 1 * * *', '05\t01  * * *', '@daily', '0 0 * * SUN');
const jobOf = (name: string) =>
  fc
    .tuple(
      fc.constantFrom('', `# DSC job: ${name}\n`, `# DSC job: ${name}\r\n# note\n`, `# DSC job: ${name}\n#`),
      schedule,
      fc.constantFrom(' root ', '\troot\t'),
      fc.constantFrom(`/bin/${name}`, `/bin/${name} # why`),
    )
    .map((parts) => parts.join(''));
const tables = awkwardTables(fc.oneof(jobOf('ours'), jobOf('theirs'), fc.constantFrom('MAILTO=ops', 'A = "b c"')));

/** All lines but the job's. A blank line loses its carriage return, for which cron would ignore the table. */
const unmanaged = (bytes: Buffer) =>
  linesIn(bytes)
    .filter((line) => !line.includes('ours'))
    .map((line) => line.replace(/^([ \t]*)\r$/, '$1'));

/** A last line feed that a set has added may stay, which keeps the later job running. */
const meaning = (bytes: Buffer) => withoutMark(bytes).replace(/\n$/, '');

test('an edit of a table keeps the rest, converges and is reverted', async ({ folder }) => {
  const properties = fc
    .tuple(
      schedule,
      fc.constantFrom('/bin/ours', '/bin/ours 100%'),
      fc.constantFrom({}, {}, { enabled: false }, { _exist: false }),
    )
    .map(([schedule, command, rest]) => ({ name: 'ours', schedule, command, ...rest }));
  const laterEdit = addingLine('@hourly root /bin/later');
  const cases = fc
    .record({ before: tables.map(toBytes), properties })
    .map((it) => ({ ...it, unmanaged, laterEdit, meaning }));
  await checkEditProperties(folder, {
    type: 'Cron',
    path: 'image/etc/cron.d/dsc-console',
    root: 'image',
    cases,
    numRuns: 40,
  });
});

test('the format writes whatever it reads', () => checkFormat(cronFormat, tables));
