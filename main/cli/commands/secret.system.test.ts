import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readdir } from 'node:fs/promises';
import { expect, onTestFinished } from 'vitest';
import type { Folder } from '#testing/folder';
import { filesHolding } from '#testing/leaks';
import { test } from '#testing/test';
import { LAUNCHER } from '../../../scripts/support/project';

const MARKER = 'pässword-marker-4711';

function start(program: string, args: string[], env: NodeJS.ProcessEnv): ChildProcess {
  const child = spawn(program, args, { env, stdio: ['pipe', 'pipe', 'ignore'] });
  onTestFinished(() => void child.kill());
  return child;
}

/** A session bus of the test's own. It starts no service by itself, so it has a keychain only when one is started. */
async function privateSession(folder: Folder) {
  const address = `unix:path=${folder.path('bus')}`;
  const config = await folder.write(
    'bus.conf',
    `<busconfig><type>session</type><listen>${address}</listen><policy context="default">
       <allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>`,
  );
  const env = {
    PATH: process.env.PATH,
    HOME: folder.root,
    XDG_RUNTIME_DIR: folder.root,
    DBUS_SESSION_BUS_ADDRESS: address,
  };
  const bus = start('dbus-daemon', ['--nofork', '--print-address', `--config-file=${config}`], env);
  await once(bus.stdout ?? bus, 'data');

  const dsc = (args: string[], input = '') =>
    new Promise<{ exitCode: number | null; stdout: string; stderr: string }>((resolve) => {
      const child = execFile(process.execPath, [LAUNCHER, ...args], { env }, (_, stdout, stderr) => {
        resolve({ exitCode: child.exitCode, stdout, stderr });
      });
      child.stdin?.on('error', () => undefined).end(input);
    });
  const startKeyring = async () => {
    const keyring = start('gnome-keyring-daemon', ['--foreground', '--unlock', '--components=secrets'], env);
    keyring.stdin?.end('login password');
    await expect.poll(async () => (await dsc(['secret', 'list'])).stderr, { timeout: 30_000 }).toBe('');
    return keyring;
  };
  return { dsc, startKeyring };
}

const writing = (path: string, content: string) =>
  JSON.stringify({
    $schema: 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json',
    resources: [{ name: 'key', type: 'DscConsole/File', properties: { path, content } }],
  });

test('a stored secret reaches a resource, outlives the keyring, and is in no file in the clear', async ({ folder }) => {
  const { dsc, startKeyring } = await privateSession(folder);
  const apply = () =>
    dsc(['-l', 'trace', 'config', 'set', '-i', writing(folder.path('out'), "[secret('db', 'keychain')]")]);
  const keyring = await startKeyring();
  await dsc(['secret', 'set', 'db'], 'earlier');
  expect(await dsc(['secret', 'set', 'db'], `${MARKER}\r\n`)).toEqual({ exitCode: 0, stdout: '', stderr: '' });
  keyring.kill();
  await once(keyring, 'exit');
  await startKeyring();
  expect((await dsc(['secret', 'list'])).stdout).toBe('{"name":"db","vault":"keychain"}\n');

  expect(JSON.stringify(await apply())).not.toContain(MARKER);
  expect(await folder.read('out')).toBe(MARKER);
  expect(await readdir(folder.path('.local/share/keyrings'))).toContain('login.keyring');
  expect(await filesHolding(folder.root, MARKER)).toEqual([folder.path('out')]);

  expect((await dsc(['secret', 'remove', 'db'])).exitCode).toBe(0);
  expect((await dsc(['secret', 'remove', 'db'])).stderr).toContain("no secret 'db'");
  expect((await apply()).stderr).toContain('was not found');
});

test("with a bus but no keychain, nothing is stored, not even in the kernel's keyring", async ({ folder }) => {
  const { dsc } = await privateSession(folder);
  const refusal = await dsc(['secret', 'set', 'db'], MARKER);
  expect(refusal.exitCode).toBe(2);
  expect(refusal.stderr).toContain('no keychain service answers');
  const { stderr } = await dsc(['config', 'get', '-i', writing(folder.path('out'), "[secret('db')]")]);
  expect(stderr).toContain('was not found');
  expect(stderr).not.toMatch(/WARN|gave no answer/i);
});
