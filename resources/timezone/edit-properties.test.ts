import { symlink } from 'node:fs/promises';
import fc from 'fast-check';
import { checkEditProperties } from '#testing/edit-properties';
import { freshSystem } from '#testing/system-root';
import { addingLine, awkwardTables, linesIn, toBytes } from '#testing/system-tables';
import { test } from '#testing/test';

const unmanaged = (bytes: Buffer) => linesIn(bytes).flatMap((line) => (/^ ?\w+\//.test(line) ? [] : line));

test('an edit of /etc/timezone keeps the rest, converges and is reverted', async ({ folder }) => {
  await freshSystem(folder);
  await symlink('/usr/share/zoneinfo/Europe/Paris', folder.path('image/etc/localtime'));
  const [properties, laterEdit] = [{ zone: 'Europe/Paris' }, addingLine('# later')];
  const cases = awkwardTables(fc.constantFrom('Etc/UTC', ' Asia/Tokyo ', 'Etc/UTC # why')).map((table) => ({
    before: toBytes(table),
    properties,
    unmanaged,
    laterEdit,
  }));
  await checkEditProperties(folder, {
    type: 'Timezone',
    path: 'image/etc/timezone',
    root: 'image',
    cases,
    numRuns: 10,
  });
});
