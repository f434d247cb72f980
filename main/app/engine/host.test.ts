import { expect } from 'vitest';
import { test } from '#testing/test';
import { EngineHost } from './host';
import { userEnvironment } from './user-environment';

const ENGINE = `
  process.on('message', ({ kind, id, name }) => {
    if (kind === 'stop' || name === 'die') process.exit(1);
    process.send({ kind: 'result', id, output: name });
  });`;

test('a crash of the engine fails the calls that were under way, and the next call works', async ({ folder }) => {
  const host = new EngineHost(await folder.write('engine.mjs', ENGINE), () => ({}));
  const ask = (name) => host.ask(name, undefined, { signal: new AbortController().signal, report: () => undefined });
  await expect(ask('die')).rejects.toThrow('The engine stopped unexpectedly');
  expect(await ask('again')).toBe('again');
  await host.stop();
});

test("started from the desktop, the app gains the login shell's variables and keeps its own", async ({ folder }) => {
  await folder.write('.profile', 'export PATH=/from/profile:/usr/bin:/bin TOOL=profile EDITOR=profile');
  const env = { HOME: folder.root, SHELL: '/bin/sh', PATH: '/given:/usr/bin:/bin', EDITOR: 'given' };
  expect(await userEnvironment({ env, cwd: folder.root })).toMatchObject({
    PATH: '/given:/from/profile:/usr/bin:/bin',
    TOOL: 'profile',
    EDITOR: 'given',
  });
  expect(await userEnvironment({ env: { ...env, TERM: 'xterm' }, cwd: folder.root })).not.toHaveProperty('TOOL');
});
