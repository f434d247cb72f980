import { spawnSync } from 'node:child_process';
import { cp, mkdir, readdir, readFile } from 'node:fs/promises';
import { expect } from 'vitest';
import { test } from '#testing/test';
import { inProject, LAUNCHER } from '../support/project';

const BUNDLE = 'out/cli/dsc-console.cjs';
const SAVE_CACHE = { DSC_CONSOLE_SAVE_CODE_CACHE: '1' };
const printing = (word, hash = word) => `// hash ${hash}\n() => console.log("${word}")`;

async function launch(folder, env = {}) {
  await cp(inProject('bin'), folder.path('bin'), { recursive: true });
  return spawnSync(process.execPath, [folder.path('bin', 'dsc-console.js')], { env, encoding: 'utf8' });
}

const cachesIn = async (folder) => (await readdir(folder.path('out', 'cli'))).filter((name) => name.endsWith('.cache'));

/** One line on stderr, so no stack trace. */
const failureSaying = (words) => ({ status: 1, stderr: expect.stringMatching(`^DSC Console .*${words}.*\n$`) });

test('before a build, the launcher says what to run', async ({ folder }) => {
  expect(await launch(folder)).toMatchObject(failureSaying('npm run build'));
});

test('a bundle that cannot be read is reported with its cause', async ({ folder }) => {
  await mkdir(folder.path(BUNDLE), { recursive: true });
  expect(await launch(folder)).toMatchObject(failureSaying('dsc-console.cjs cannot be read \\(EISDIR\\)'));
});

test.for(['', '// hash one\n', printing('one').slice(0, -3)])(
  'a bundle cut short to %j is reported',
  async (text, { folder }) => {
    await folder.write(BUNDLE, text);
    expect(await launch(folder)).toMatchObject(failureSaying('dsc-console.cjs is damaged'));
  },
);

test('an ordinary run writes nothing into the installation or the home folder', async ({ folder }) => {
  await folder.write(BUNDLE, printing('one'));
  expect((await launch(folder, { HOME: folder.root })).stdout).toBe('one\n');
  expect(await readdir(folder.path('out', 'cli'))).toEqual(['dsc-console.cjs']);
  expect(await readdir(folder.root)).toEqual(['bin', 'out']);
});

test('the code cache is run for its own bundle, and never for another of the same length', async ({ folder }) => {
  await folder.write(BUNDLE, printing('one'));
  await launch(folder, SAVE_CACHE);
  // With the hash unchanged, the old output shows that the cache was used.
  await folder.write(BUNDLE, printing('two', 'one'));
  expect((await launch(folder)).stdout).toBe('one\n');
  await folder.write(BUNDLE, printing('two'));
  expect((await launch(folder)).stdout).toBe('two\n');
});

test('a code cache that this Node cannot use is ignored', async ({ folder }) => {
  await folder.write(BUNDLE, printing('one'));
  await launch(folder, SAVE_CACHE);
  const [cache] = await cachesIn(folder);
  await folder.write(`out/cli/${cache}`, 'nothing that V8 would accept as its own');
  expect((await launch(folder)).stdout).toBe('one\n');
});

test("the variable that makes the app run as Node does not reach a resource's programs", async ({ folder }) => {
  await folder.write(BUNDLE, '// hash 0\n() => console.log(process.env.ELECTRON_RUN_AS_NODE)');
  expect((await launch(folder, { ELECTRON_RUN_AS_NODE: '1' })).stdout).toBe('undefined\n');
});

test.for(['the launcher', 'the bundle, copied alone'])(
  'through %s, the stack trace of a bug leads to its function, its line and its source file',
  async (way, { folder }) => {
    const source = await readFile(inProject(BUNDLE), 'utf8');
    const program = way === 'the launcher' ? LAUNCHER : await folder.write('dsc-console.cjs', source);
    const bug = await folder.write('bug.cjs', "process.stdout.write = () => { throw new TypeError('A bug.'); };");
    const run = (...options) =>
      spawnSync(process.execPath, ['--require', bug, program, ...options, 'function', 'list'], {
        env: { HOME: folder.root },
        encoding: 'utf8',
      }).stderr;
    expect(run()).toMatch(/^\S+ ERROR A bug\.\n$/);

    const stack = run('--trace-level', 'debug');
    expect(stack).toMatch(/at (Object\.)?printValues \(.*dsc-console\.cjs:\d+:\d+\)/);
    const [, line] = /at \w+\.write \(.*dsc-console\.cjs:(\d+):\d+\)/.exec(stack);
    const upToFrame = source.split('\n').slice(0, Number(line));
    expect(upToFrame.at(-1)).toMatch(/^.{0,80}this\.stream\.write\(text.{0,80}$/);
    expect(upToFrame.findLast((text) => text.startsWith('// '))).toMatch(/ main\/cli\/output\/[\w-]+\.ts$/);
  },
);
