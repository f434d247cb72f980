import { readdir, stat, symlink } from 'node:fs/promises';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { directory } from './directory';

describeBuiltIn(directory, (test) => {
  test('a directory is created, and its mode is put right', async ({ folder, resource }) => {
    await resource.converge({ path: 'a/b', mode: '0700' });
    const { changedProperties } = await resource.converge({ path: 'a/b/', mode: '1775' });
    expect(changedProperties).toEqual(['mode']);
    expect((await stat(folder.path('a/b'))).mode & 0o7777).toBe(0o1775);
  });

  test('only recurse removes what is inside, and it follows no link', async ({ folder, resource }) => {
    await folder.write('cache/deep/item', 'x');
    await folder.write('precious/item', 'x');
    await symlink(folder.path('precious'), folder.path('cache/link'));
    await resource.refuses({ path: 'cache', _exist: false }, /not empty.*recurse: true/s);
    await resource.converge({ path: 'cache', recurse: true, _exist: false });
    expect(await readdir(folder.root, { recursive: true })).toEqual(['precious', 'precious/item']);
  });

  test('a file in the way is reported, and never replaced or removed', async ({ folder, resource }) => {
    await folder.write('logs', 'x');
    expect(await resource.get({ path: 'logs' })).toEqual({ path: 'logs', occupiedBy: 'file', _exist: false });
    await resource.refuses({ path: 'logs' }, /is a file, where a directory is wanted/);
    await resource.set({ path: 'logs', recurse: true, _exist: false });
    expect(await folder.read('logs')).toBe('x');
  });

  test('an export lists the directory and those within it', async ({ folder, resource }) => {
    await folder.write('site/img/logo', 'x');
    expect((await resource.export({ path: 'site' })).map(({ path }) => path)).toEqual(['site', 'site/img']);
    await expect(resource.export()).rejects.toThrow(/needs an input/);
  });
});
