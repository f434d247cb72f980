import { spawnSync } from 'node:child_process';
import { cp, readdir } from 'node:fs/promises';
import { expect } from 'vitest';
import { test } from '#testing/test';
import { inProject } from '../support/project';

const BUNDLE = 'out/cli/dsc-console.cjs';

async function launch(folder, env = {}) {
  await cp(inProject('bin'), folder.path('bin'), { recursive: true });
  return spawnSync(process.execPath, [folder.path('bin', 'dsc-console.js')], { env, encoding: 'utf8' });
}

test('before a build, the launcher says what to run', async ({ folder }) => {
  expect(await launch(folder)).toMatchObject({ status: 1, stderr: expect.stringContaining('npm run build') });
});

test('an ordinary run writes no code cache', async ({ folder }) => {
  await folder.write(BUNDLE, 'console.log("one")');
  expect((await launch(folder)).stdout).toBe('one\n');
  expect(await readdir(folder.path('out', 'cli'))).toEqual(['dsc-console.cjs']);
});

test('the code cache of another bundle is never run, even one of the same length', async ({ folder }) => {
  await folder.write(BUNDLE, 'console.log("one")');
  await launch(folder, { DSC_CONSOLE_SAVE_CODE_CACHE: '1' });
  expect(await readdir(folder.path('out', 'cli'))).toContain('dsc-console.cjs.cache');
  await folder.write(BUNDLE, 'console.log("two")');
  expect((await launch(folder)).stdout).toBe('two\n');
});

test('a code cache that this Node cannot use is passed over', async ({ folder }) => {
  await folder.write(BUNDLE, 'console.log("one")');
  await folder.write(`${BUNDLE}.cache`, 'console.log("one") and then nothing that V8 would accept as its own');
  expect((await launch(folder)).stdout).toBe('one\n');
});
