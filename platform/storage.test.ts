import { readdir, stat } from 'node:fs/promises';
import { userInfo } from 'node:os';
import { expect } from 'vitest';
import { anyObject, strictModel } from '#shared/value/model';
import { test } from '#testing/test';
import { storageFolders } from './folders';
import { StoredFile } from './stored-file';

const FORMAT = { version: 1, model: strictModel({ values: anyObject }) };
const holding = (count: bigint) => ({ values: new Map([['count', count]]) });

test('DSC_CONSOLE_HOME wins over the XDG variables, which win over the home folder', () => {
  const env = { HOME: '/home/ada', XDG_STATE_HOME: '/var/ada', XDG_CACHE_HOME: 'relative' };
  expect(storageFolders(env, 'linux')).toEqual({
    config: '/home/ada/.config/dsc-console',
    state: '/var/ada/dsc-console',
    cache: '/home/ada/.cache/dsc-console',
  });
  expect(storageFolders({ ...env, DSC_CONSOLE_HOME: '/opt/x' }, 'linux')).toEqual({
    config: '/opt/x/config',
    state: '/opt/x/state',
    cache: '/opt/x/cache',
  });
});

test.for(['', 'relative'])("a HOME of '%s' does not put our files into the working directory", (HOME) => {
  expect(storageFolders({ HOME }, 'linux').state).toBe(`${userInfo().homedir}/.local/state/dsc-console`);
});

test('a stored file reads back exactly, and only its owner can read it', async ({ folder }) => {
  const file = new StoredFile(folder.path('state', 'a.json'), FORMAT);
  expect(await file.read()).toBeUndefined();
  await file.write(holding(2n ** 63n - 1n));
  expect(await file.read()).toEqual(holding(2n ** 63n - 1n));
  expect((await stat(file.path)).mode & 0o777).toBe(0o600);
  expect((await stat(folder.path('state'))).mode & 0o777).toBe(0o700);
});

test('of writes that overlap, the last one stays', async ({ folder }) => {
  const file = new StoredFile(folder.path('a.json'), FORMAT);
  await Promise.all([1n, 2n, 3n, 4n].map((count) => file.write(holding(count))));
  expect(await file.read()).toEqual(holding(4n));
});

test.for([
  ['cut short', '{"version": 1, "values": {'],
  ['empty', ''],
  ['without a version', '{"values": {}}'],
  ['of the wrong shape', '{"version": 1, "values": 3}'],
])('a file that is %s is set aside and not lost', async ([, text], { folder }) => {
  const { data, notice } = await new StoredFile(await folder.write('a.json', text), FORMAT).readOrSetAside();
  const [kept, ...others] = await readdir(folder.root);
  expect({ data, others }).toEqual({ data: undefined, others: [] });
  expect(notice?.hint).toContain(folder.path(kept));
  expect(await folder.read(kept)).toBe(text);
});
