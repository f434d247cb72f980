import { readdir } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import type { Folder } from '#testing/folder';
import { ROOT } from '../../scripts/support/project';
import { expect, test } from '../support/test';
import { expectToApplyAnExample, expectToBeComplete, expectToOpenTheConsole, run } from './installed';

async function expectToWork(home: Folder, source: string) {
  await run(home, 'npm', ['install', '--global', '--prefix', home.path('prefix'), source]);
  const installed = {
    command: home.path('prefix/bin/dsc-console'),
    app: home.path('prefix/lib/node_modules/dsc-console'),
  };
  expectToBeComplete(installed);
  await expectToApplyAnExample(home, installed);
  await expectToOpenTheConsole(home, installed);
  expect(await readdir(home.path('.cache/dsc-console/runtimes'))).not.toEqual([]);
}

test('installed from the tarball, the command applies an example and opens the console', async ({ folder }) => {
  const tarball = await run(folder, 'npm', ['--prefix', ROOT, 'pack', ROOT]);
  await expectToWork(folder, folder.path(tarball.trim()));
});

test('installed from the last commit in git, it does the same', async ({ folder }) => {
  const commit = await run(folder, 'git', ['-C', ROOT, 'rev-parse', 'HEAD']);
  await expectToWork(folder, `git+${pathToFileURL(ROOT).href}#${commit.trim()}`);
});
