import { stat, symlink } from 'node:fs/promises';
import { expect } from 'vitest';
import { causeOfFileError } from '#shared/problem/file-error';
import { test } from '#testing/test';
import { makeFolder, makeTemporaryFolder } from './make-folder';

test('makes the missing parents with the same mode, and says whether the folder is new', async ({ folder }) => {
  expect(await makeFolder(folder.path('a/b/c'), 0o700)).toBe(true);
  expect(await makeFolder(folder.path('a/b/c'), 0o700)).toBe(false);
  expect((await stat(folder.path('a'))).mode & 0o777).toBe(0o700);
});

test('a link to a folder is a folder', async ({ folder }) => {
  await symlink('.', folder.path('link'));
  expect(await makeFolder(folder.path('link'))).toBe(false);
  expect(await makeFolder(folder.path('link/a/b'))).toBe(true);
});

test('of several that make one folder at once, all succeed and one has made it', async ({ folder }) => {
  const results = await Promise.all(Array.from({ length: 8 }, () => makeFolder(folder.path('a/b/c'))));
  expect(results.filter(Boolean)).toHaveLength(1);
});

test.for(['', '/a', '/a/b'])('names what is in the way of OBSTACLE%s', async (rest, { folder }) => {
  const [file, dangling, loop] = [await folder.write('file', ''), folder.path('dangling'), folder.path('loop')];
  await symlink('gone', dangling);
  await symlink('loop', loop);
  const causeAt = (path: string) => makeFolder(path + rest).catch(causeOfFileError);
  expect(await causeAt(file)).toBe(`${file} is a file, not a folder`);
  expect(await causeAt(dangling)).toBe(`${dangling} is a link to gone, which does not exist`);
  expect(await causeAt(loop)).toContain('its symbolic links form a loop');
});

test('a temporary folder that cannot be made names its parent and the cause', async ({ folder }) => {
  const file = await folder.write('file', '');
  await expect(makeTemporaryFolder('x-', file)).rejects.toThrow(
    `Cannot make a temporary folder in ${file}: ${file} is a file, not a folder.`,
  );
});
