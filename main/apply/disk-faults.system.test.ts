import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, readdir } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect } from 'vitest';
import { PATIENCE } from '#testing/processes';
import { documentText, file } from '#testing/run';
import { test } from '#testing/test';

const PROGRAM = [process.execPath, fileURLToPath(new URL('../../bin/dsc-console.js', import.meta.url))];
const optionsIn = (folder) => ({ cwd: folder.root, env: { PATH: process.env.PATH, HOME: folder.root } });

describe('a flush', () => {
  async function traced(folder, ...options) {
    await mkdir(folder.path('site'));
    const apply = [
      'config',
      'apply',
      '--yes',
      '--no-history',
      '-i',
      documentText({ resources: [file('site/new', 'x')] }),
    ];
    const words = ['-f', '-y', '-o', 'trace', '-e', 'trace=fsync,/rename', ...options, ...PROGRAM, ...apply];
    return promisify(execFile)('strace', words, optionsIn(folder)).catch((error) => error);
  }

  test('of a new file comes before its rename, and that of its folder after it', async ({ folder }) => {
    await traced(folder);
    expect(await folder.read('trace')).toMatch(/fsync\(\d+<[^>]*\.new\.dsc-new>.*rename.*fsync\(\d+<[^>]*\/site>/s);
  });

  test('that fails is reported, and nothing is put in place', async ({ folder }) => {
    const { code, stderr } = await traced(folder, '-e', 'inject=fsync:error=EIO');
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/Cannot write '.*new': the disk reported an input or output error/),
    ]);
    expect(await readdir(folder.path('site'))).toEqual([]);
  });
});

// A FUSE mount whose server never answers is a share that has been lost. Only root can mount one without a helper.
describe.runIf(process.getuid() === 0 && existsSync('/dev/fuse'))('a lost share', () => {
  const MOUNT = `mkdir share && exec 3<>/dev/fuse || exit
    mount -i -t fuse -o fd=3,rootmode=40000,user_id=0,group_id=0 none share && exec "$@"`;

  test.for([
    ['test', 6],
    ['set', 1],
  ])('holds up only its own instances of a %s, and Ctrl+C ends the run', async ([operation, count], { folder }) => {
    const lost = Array.from({ length: count }, (_, index) => file(`share/${index}`, 'x'));
    const resources = operation === 'set' ? [file('local', 'x'), ...lost] : [...lost, file('local', 'x')];
    const args = ['--progress-format', 'json', 'config', operation, '-i', documentText({ resources })];
    const child = spawn('unshare', ['--mount', 'sh', '-c', MOUNT, 'sh', ...PROGRAM, ...args], optionsIn(folder));
    const said = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (said[name] += text));
    try {
      await expect.poll(() => said.stderr, PATIENCE).toMatch(/"resourceName":"local".*"result"/);
      await expect.poll(() => said.stderr, PATIENCE).toContain("share/0'");

      child.kill('SIGINT');
      await once(child, 'close');

      expect(said.stderr).toContain('The run was cancelled.');
      expect(JSON.parse(said.stdout).results).toMatchObject([{ name: 'local' }]);
    } finally {
      child.kill('SIGKILL');
    }
  });
});
