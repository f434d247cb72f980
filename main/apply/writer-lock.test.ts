import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { hostname } from 'node:os';
import { setImmediate as yieldTurn } from 'node:timers/promises';
import { beforeAll, expect } from 'vitest';
import { cli } from '#testing/cli';
import { contextIn } from '#testing/context';
import { Folder } from '#testing/folder';
import { PATIENCE, pidsIn, shell, WAITS_FOR_GO } from '#testing/processes';
import { documentText, file } from '#testing/run';
import { test } from '#testing/test';
import { bundle } from '../../scripts/build/bundle';
import { asOnlyWriter } from './writer-lock';

const LOCK_FOLDER = `.local/state/dsc-console/writers/${encodeURIComponent(hostname())}`;
const SET_MOTD = ['config', 'set', '-i', documentText({ resources: [file('motd', 'new')] })];

let program;
beforeAll(async () => {
  const home = await Folder.create();
  program = home.path('dsc-console.cjs');
  await bundle('main/cli/main.ts', program);
  return () => home.remove();
});

async function hold(folder) {
  await folder.write('slow.yaml', documentText({ resources: [shell('slow', WAITS_FOR_GO)] }));
  const options = { cwd: folder.root, env: { PATH: process.env.PATH, HOME: folder.root }, stdio: 'ignore' };
  const holder = spawn(process.execPath, [program, 'config', 'set', '-f', 'slow.yaml'], options);
  const exited = once(holder, 'exit');
  const [resource] = await pidsIn(folder);
  return { holder, exited, resource };
}

function waiter(folder, args, options = {}) {
  let said = '';
  const ended = cli(folder, args, { ...options, onStderr: (text) => (said += text) });
  return { ended, says: (text) => expect.poll(() => said, PATIENCE).toContain(text) };
}

test('a second writer says what it waits for and can be cancelled, while a preview does not wait', async ({
  folder,
}) => {
  const { holder, exited } = await hold(folder);
  const cancel = new AbortController();
  const target = ['-r', 'DscConsole/File', '-i', '{path: other, content: x}'];
  const patient = waiter(folder, SET_MOTD);
  const impatient = [SET_MOTD, ['resource', 'set', ...target], ['resource', 'delete', ...target]].map((args) =>
    waiter(folder, args, { signal: cancel.signal }),
  );
  for (const { says } of [patient, ...impatient]) {
    await says(`Waiting for process ${holder.pid}, which is applying ${folder.path('slow.yaml')}.`);
  }
  expect((await cli(folder, [...SET_MOTD, '--what-if'])).exitCode).toBe(0);
  cancel.abort();
  for (const { ended } of impatient) expect((await ended).exitCode).toBe(6);
  expect(['motd', 'other'].filter((name) => existsSync(folder.path(name)))).toEqual([]);

  await folder.write('go', '');
  expect((await patient.ended).exitCode).toBe(0);
  await exited;
  expect(await readdir(folder.path(LOCK_FOLDER))).toEqual([]);
});

test("a killed holder's lock is taken over only once the process that it left has ended", async ({ folder }) => {
  const { holder, exited, resource } = await hold(folder);
  holder.kill('SIGKILL');
  await exited;
  const next = waiter(folder, SET_MOTD);
  await next.says(`Waiting for process ${resource}, left by a run that was killed`);
  expect(existsSync(folder.path('motd'))).toBe(false);
  await folder.write('go', '');
  expect((await next.ended).exitCode).toBe(0);
});

test.for(['', 'env -i HOME="$HOME" '])(
  'a resource that calls the command line does not deadlock (%j)',
  async (prefix, { folder }) => {
    await folder.write('inner.yaml', SET_MOTD[3]);
    const script = `${prefix}'${process.execPath}' '${program}' config set -f inner.yaml`;
    const outer = await cli(folder, ['config', 'set', '-i', documentText({ resources: [shell('nested', script)] })]);
    expect(outer.exitCode).toBe(0);
    expect(await folder.read('motd')).toBe('new');
  },
);

test('a stale lock is ignored, even if other programs now have its process IDs', async ({ folder }) => {
  await folder.write(`${LOCK_FOLDER}/v1-${process.ppid}-1-old`, 'applying old.yaml\n+1 1\n');
  const { context } = await contextIn(folder);
  await asOnlyWriter({ purpose: 'testing' }, context, () => Promise.resolve());
  expect(await readdir(folder.path(LOCK_FOLDER))).toEqual([]);
});

test('of many that race for a dead lock, one works at a time', async ({ folder }) => {
  await folder.write(`${LOCK_FOLDER}/v1-${process.ppid}-1-old`, '');
  const { context } = await contextIn(folder);
  const steps = [];
  const work = async () => {
    steps.push('in');
    for (let turn = 0; turn < 50; turn++) await yieldTurn();
    steps.push('out');
  };
  await Promise.all(Array.from({ length: 12 }, () => asOnlyWriter({ purpose: 'racing' }, context, work)));
  expect(steps.join(' ')).toBe(Array(12).fill('in out').join(' '));
});

test('a state folder that cannot be written does not stop a set', async ({ folder }) => {
  const { exitCode, stderr } = await cli(folder, ['-l', 'info', ...SET_MOTD], {
    env: { XDG_STATE_HOME: await folder.write('file', '') },
  });
  expect(exitCode).toBe(0);
  expect(stderr).toContain('Other runs will not wait for this one.');
  expect(await folder.read('motd')).toBe('new');
});
