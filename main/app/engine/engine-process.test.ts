import { expect } from 'vitest';
import { test } from '#testing/test';
import { EngineProcess } from './engine-process';
import { loadUserEnvironment } from './user-environment';

const ENGINE = `
  process.on('message', ({ kind, id, name }) => {
    if (kind === 'stop' || name === 'die') process.exit(1);
    process.send({ kind: 'result', id, output: name });
  });`;

test('a crash of the engine fails the calls that were under way, and the next call works', async ({ folder }) => {
  const engine = new EngineProcess(await folder.write('engine.mjs', ENGINE), () => ({}));
  const call = (name) =>
    engine.call(name, undefined, { signal: new AbortController().signal, report: () => undefined });
  await expect(call('die')).rejects.toThrow('The engine stopped unexpectedly');
  expect(await call('again')).toBe('again');
  await engine.stop();
});

test("started from the desktop, the app gains the login shell's variables and keeps its own", async ({ folder }) => {
  await folder.write('.profile', 'export PATH=/from/profile:/usr/bin:/bin TOOL=profile EDITOR=profile');
  const env = { HOME: folder.root, SHELL: '/bin/sh', PATH: '/given:/usr/bin:/bin', EDITOR: 'given' };
  expect(await loadUserEnvironment({ env, cwd: folder.root })).toMatchObject({
    PATH: '/given:/from/profile:/usr/bin:/bin',
    TOOL: 'profile',
    EDITOR: 'given',
  });
  expect(await loadUserEnvironment({ env: { ...env, TERM: 'xterm' }, cwd: folder.root })).not.toHaveProperty('TOOL');
});
