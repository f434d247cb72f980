import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmod, readdir, stat, utimes } from 'node:fs/promises';
import { hostname } from 'node:os';
import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import { builtResources, treeOf } from '#testing/built-in';
import { test } from '#testing/test';

const NOBODY = 65534;

/** Starts the launcher as another engine would, after `prelude` has run in the shell. */
async function launch(args, input, { prelude = ':', ...options } = {}) {
  const env = { PATH: process.env.PATH, DSC_CONSOLE_NODE: process.execPath };
  const launcher = builtResources('dsc-console-resource');
  const child = spawn('sh', ['-c', `${prelude}; exec "$@"`, 'sh', launcher, ...args], { env, cwd: '/', ...options });
  child.stdin.on('error', () => undefined).end(JSON.stringify(input));
  const [stdout, stderr, [exitCode]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
  return { stdout, stderr, exitCode };
}

const setFile = (input, options?) => launch(['DscConsole/File', 'set'], input, options);

test('wrong usage says how it is used', async () => {
  expect(await launch(['DscConsole/File', 'fix'], {})).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/^Usage/),
  });
  expect((await launch(['DscConsole/File', 'get'], [])).stderr).toMatch(/must be a JSON object/);
});

test('a write that runs out of room leaves the old file, and nothing else', async ({ folder }) => {
  const path = await folder.write('data', 'old');
  const before = await treeOf(folder);
  const { exitCode, stderr } = await setFile({ path, content: 'x'.repeat(100_000) }, { prelude: 'ulimit -f 8' });
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/Cannot write '.*data': the file would be larger/)]);
  expect(await treeOf(folder)).toEqual(before);
});

test('an ordinary user is told what takes elevation, and nothing changes', async ({ folder }) => {
  const path = await folder.write('etc/motd', 'old');
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  await Promise.all([chmod(builtResources(), 0o755), chmod(folder.root, 0o777)]);
  await chmod(folder.path('etc'), 0o555);
  const before = await treeOf(folder);
  const denied = await setFile({ path, content: 'new' }, user);
  const foreign = await setFile({ path: folder.path('a/b'), content: 'new', owner: '0' }, user);
  const after = await treeOf(folder);
  await chmod(folder.path('etc'), 0o755);
  expect(denied.stderr).toMatch(/Cannot write '.*motd': permission is denied.*not elevated/);
  expect(foreign.stderr).toMatch(/Cannot write '.*b': the operation is not permitted.*not elevated/);
  expect(after).toEqual(before);
});

test('what a killed process left is cleared away by the next write', async ({ folder }) => {
  const deadPid = execFileSync('sh', ['-c', 'echo $$'], { encoding: 'utf8' }).trim();
  await folder.write('.a.dsc-lock', `${deadPid} ${hostname()}\n`);
  await folder.write('.a.dsc-new', 'half');
  await utimes(await folder.write('.b.dsc-lock', ''), 0, 0);
  // Its id is in use again, but the lock is from before the machine started.
  await utimes(await folder.write('.c.dsc-lock', `${process.pid} ${hostname()}\n`), 0, 0);
  for (const name of ['a', 'b', 'c']) await setFile({ path: folder.path(name), content: 'whole' });
  expect(await readdir(folder.root)).toEqual(['a', 'b', 'c']);
  expect(await folder.read('a')).toBe('whole');
});

test('a new file follows the umask, unless it is given a mode', async ({ folder }) => {
  await setFile({ path: folder.path('a') }, { prelude: 'umask 077' });
  await setFile({ path: folder.path('b'), mode: '0664' }, { prelude: 'umask 077' });
  const modes = await Promise.all(['a', 'b'].map(async (name) => (await stat(folder.path(name))).mode & 0o777));
  expect(modes).toEqual([0o600, 0o664]);
});
