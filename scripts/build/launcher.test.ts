import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chmod, cp, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from 'vitest';
import { storageFolders } from '#platform/folders';
import { test } from '#testing/test';
import { inProject } from '../support/project';

const BUNDLE = 'out/cli/dsc-console.cjs';
const CACHE = `v8-${process.versions.v8}-${process.arch}.cache`;
const [ONE, TWO] = ['console.log("one")', 'console.log("two")'];

async function launch(folder, env = {}, args = ['config', 'get']) {
  await cp(inProject('bin'), folder.path('bin'), { recursive: true });
  return spawnSync(process.execPath, [folder.path('bin', 'dsc-console.js'), ...args], { env, encoding: 'utf8' });
}

const userCacheOf = (env) => join(storageFolders(env).cache, 'code', CACHE);

test('before a build, the launcher says what to run', async ({ folder }) => {
  expect(await launch(folder)).toMatchObject({ status: 1, stderr: expect.stringContaining('npm run build') });
});

test('an ordinary run writes nothing into the installation', async ({ folder }) => {
  await folder.write(BUNDLE, ONE);
  expect((await launch(folder, { HOME: folder.root })).stdout).toBe('one\n');
  expect(await readdir(folder.path('out', 'cli'))).toEqual(['dsc-console.cjs']);
});

test('the code cache of another bundle is never run, even one of the same length', async ({ folder }) => {
  await folder.write(BUNDLE, ONE);
  await launch(folder, { DSC_CONSOLE_SAVE_CODE_CACHE: '1' });
  expect(await readdir(folder.path('out', 'cli'))).toContain(CACHE);
  await folder.write(BUNDLE, TWO);
  expect((await launch(folder)).stdout).toBe('two\n');
});

test('a code cache that this Node cannot use is passed over', async ({ folder }) => {
  await folder.write(BUNDLE, ONE);
  await folder.write(`out/cli/${CACHE}`, `${ONE} and then nothing that V8 would accept as its own`);
  expect((await launch(folder)).stdout).toBe('one\n');
});

test.for(['HOME', 'XDG_CACHE_HOME', 'DSC_CONSOLE_HOME'])(
  'without a cache from the build, the launcher keeps a private one where %s says, and renews it after an upgrade',
  async (variable, { folder }) => {
    const env = { [variable]: folder.root };
    await folder.write(BUNDLE, ONE);
    await launch(folder, env);
    const first = await stat(userCacheOf(env));
    expect(first.mode & 0o777).toBe(0o600);

    await launch(folder, env);
    expect((await stat(userCacheOf(env))).ino).toBe(first.ino);

    await folder.write(BUNDLE, TWO);
    expect((await launch(folder, env)).stdout).toBe('two\n');
    expect(await readFile(userCacheOf(env), 'latin1')).toMatch(/^console.log\("two"\)/);
  },
);

test("no cache of the user's is made beside the build's, or from a run that compiled little", async ({ folder }) => {
  const env = { HOME: folder.root };
  await folder.write(BUNDLE, ONE);
  await launch(folder, env, ['config', 'get', '--help']);
  await launch(folder, { DSC_CONSOLE_SAVE_CODE_CACHE: '1' });
  await launch(folder, env);
  expect(existsSync(userCacheOf(env))).toBe(false);
});

test('a cache that another user could have written is neither run nor replaced', async ({ folder }) => {
  const env = { XDG_CACHE_HOME: folder.path('cache') };
  await folder.write(BUNDLE, TWO);
  await launch(folder, env);
  // The code of one program under the source of another shows whether the cache was used.
  await writeFile(userCacheOf(env), (await readFile(userCacheOf(env))).fill(ONE, 0, ONE.length));
  await folder.write(BUNDLE, ONE);

  await chmod(env.XDG_CACHE_HOME, 0o777);
  expect((await launch(folder, env)).stdout).toBe('one\n');
  await chmod(env.XDG_CACHE_HOME, 0o700);
  expect((await launch(folder, env)).stdout).toBe('two\n');
});

test('a home that cannot hold a cache is no error', async ({ folder }) => {
  const HOME = await folder.write(BUNDLE, ONE);
  expect(await launch(folder, { HOME })).toMatchObject({ status: 0, stdout: 'one\n', stderr: '' });
});

test("the variable that makes the app run as Node does not reach a resource's programs", async ({ folder }) => {
  await folder.write(BUNDLE, 'console.log(process.env.ELECTRON_RUN_AS_NODE)');
  expect((await launch(folder, { ELECTRON_RUN_AS_NODE: '1' })).stdout).toBe('undefined\n');
});
