import { chmod, mkdir, readdir, stat, symlink } from 'node:fs/promises';
import { beforeAll, expect } from 'vitest';
import { toMap } from '#shared/value/plain';
import { cli } from '#testing/cli';
import { apply, instance, revert } from '#testing/history';
import { documentText } from '#testing/run';
import { test } from '#testing/test';
import { file } from '../file/file';
import { lacksRightsTo } from './rights';

const NOBODY = 65534;
const hostIn = (folder) => ({ env: {}, cwd: folder.root, signal: new AbortController().signal, log: () => undefined });

// Root never needs elevation. This file has a process of its own, and so can give its rights up for good.
beforeAll(() => {
  if (process.getuid() === 0) process.setuid(NOBODY);
});

test('a write touches what a link points at, and a removal the link', async ({ folder }) => {
  await symlink('new/real', folder.path('link'));
  const pathsOf = async (desired) => (await file.plan(toMap(desired), hostIn(folder))).effects.map(({ path }) => path);
  expect(await pathsOf({ path: 'link' })).toEqual([folder.path('new'), folder.path('new/real')]);
  await folder.write('new/real', '');
  expect(await pathsOf({ path: 'link', _exist: false })).toEqual([folder.path('link')]);
});

test('elevation is needed for a closed folder or a foreign owner, and for nothing else', async ({ folder }) => {
  await mkdir(folder.path('closed/mine'), { recursive: true });
  await chmod(folder.path('closed'), 0o555);
  const needs = (desired, method) => lacksRightsTo(desired, method, hostIn(folder));
  const answers = {
    open: await needs({ path: 'new/file' }, 'replace-file'),
    ownMode: await needs({ path: 'closed/mine', mode: '0700' }, 'in-place'),
    closed: await needs({ path: 'closed/new/file' }, 'replace-file'),
    removal: await needs({ path: 'closed/mine', _exist: false }, 'in-place'),
    foreign: await needs({ path: 'file', owner: '0' }, 'replace-file'),
  };
  await chmod(folder.path('closed'), 0o755);
  expect(answers).toEqual({ open: false, ownMode: false, closed: true, removal: true, foreign: true });
});

test('a writable file in a closed folder is edited in place, without elevation', async ({ folder }) => {
  await folder.write('closed/conf', 'a\n');
  await chmod(folder.path('closed'), 0o555);
  await folder.write(
    'site.yaml',
    documentText({ resources: [instance('Line', 'B', { path: 'closed/conf', line: 'b' })] }),
  );
  const { stdout } = await cli(folder, ['config', 'apply', '--yes', '-f', 'site.yaml', '-o', 'diff']);
  await chmod(folder.path('closed'), 0o755);
  expect(stdout).toContain('written in place, as its folder cannot be written to');
  expect(await folder.read('closed/conf')).toBe('a\nb\n');
  expect(await readdir(folder.path('.local/state/dsc-console/backups'))).toEqual([]);
});

test('a mode that takes away the right to read is set, and reverted', async ({ folder }) => {
  await chmod(await folder.write('drop', 'old'), 0o644);
  const { exitCode } = await apply(folder, [instance('File', 'Drop', { path: 'drop', content: 'new', mode: '0200' })]);
  expect([exitCode, (await stat(folder.path('drop'))).mode]).toEqual([0, 0o100200]);
  await revert(folder);
  expect([await folder.read('drop'), (await stat(folder.path('drop'))).mode]).toEqual(['old', 0o100644]);
});
