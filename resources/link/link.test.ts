import { readdir, readlink } from 'node:fs/promises';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { link } from './link';

describeBuiltIn(link, (test) => {
  test('a link to a directory is created, pointed elsewhere and removed', async ({ folder, resource }) => {
    await folder.write('v1/app', 'x');
    await resource.converge({ path: 'current', target: 'v1' });
    const result = await resource.converge({ path: 'current', target: '~/v2' });
    expect(result).toMatchObject({ beforeState: { target: 'v1' }, changedProperties: ['target'] });
    expect(await readlink(folder.path('current'))).toBe(folder.path('v2'));
    await resource.converge({ path: 'current', _exist: false });
    expect(await readdir(folder.root, { recursive: true })).toEqual(['v1', 'v1/app']);
  });

  test('a file is never replaced by a link, and a new link needs a target', async ({ folder, resource }) => {
    await folder.write('real', 'x');
    await resource.refuses({ path: 'real', target: 'other' }, /is a file, where a link is wanted/);
    await resource.refuses({ path: 'new' }, /no 'target'/);
  });

  test('an export lists the links within a path', async ({ folder, resource }) => {
    await folder.write('site/page', 'x');
    await resource.set({ path: 'site/index', target: 'page' });
    expect(await resource.export({ path: 'site' })).toMatchObject([{ path: 'site/index', target: 'page' }]);
  });
});
