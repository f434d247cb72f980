import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chmod, mkdir, readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { beforeAll, describe, expect } from 'vitest';
import { filesHolding } from '#testing/leaks';
import { ALLOWED, REFUSED, startPolkit } from '#testing/polkit';
import { lacksPowerShell, powerShellEnv } from '#testing/powershell';
import { HANGS_WITH_CHILDREN, livingAmong, PATIENCE, pidsIn, shell, WAITS_FOR_GO } from '#testing/processes';
import { documentText, echo, file, group } from '#testing/run';
import { scripted, SCRIPTED_TYPE, writeManifest } from '#testing/scripted-resource';
import { MARK, writeSecretSite } from '#testing/secret-site';
import { test } from '#testing/test';
import { ROOT } from '../../../scripts/support/project';
import { ensureRuntime } from '../../cli/launch/runtime';

const ELEVATED = { directives: { securityContext: 'elevated' } };
const SECRET = 'correct horse battery';

// Only root can make the mount namespace that keeps the test's polkit off the host.
describe.runIf(process.getuid() === 0)('with real pkexec', () => {
  let polkit;
  beforeAll(async () => {
    polkit = await startPolkit();
    return () => polkit.stop();
  });

  async function start(folder, document, { uid = ALLOWED, args = ['set'], ...options } = {}) {
    const path = await folder.write('site.yaml', documentText(document));
    return polkit.start(folder, uid, ['config', ...args, '--elevate', '-f', path], options);
  }
  const run = async (...args) => (await start(...args)).ended;
  const ownerOf = async (folder, name) => (await stat(folder.path(name))).uid;

  test("one helper runs just the instances that need it, and paths keep the user's meaning", async ({ folder }) => {
    const set = scripted('set', 'echo $PPID > by-manifest', { requireSecurityContext: 'elevated' });
    await writeManifest(folder, { get: { executable: 'echo', args: ['{}'] }, set });
    const resources = [
      file('~/own', 'mine'),
      file('by-built-in', 'a relative path'),
      file('~/by-winget', 'x', { metadata: { winget: { securityContext: 'elevated' } } }),
      group('group', [shell('directive', 'echo $PPID > by-directive')], ELEVATED),
      { name: 'outside', type: SCRIPTED_TYPE, properties: { on: true } },
      file('~/last', "[reference(resourceId('DscConsole/File', 'by-built-in')).content]"),
    ];
    const { exitCode, stderr } = await run(folder, { resources });
    expect(stderr).toContain("run elevated: 'by-built-in', '~/by-winget', 'group › directive', 'outside'.");
    expect(exitCode).toBe(0);
    for (const name of ['by-built-in', 'home/by-winget', 'by-directive']) expect(await ownerOf(folder, name)).toBe(0);
    for (const name of ['home/own', 'home/last']) expect(await ownerOf(folder, name)).toBe(ALLOWED);
    expect(await folder.read('by-manifest')).toBe(await folder.read('by-directive'));
    expect(await folder.read('home/last')).toBe('a relative path');
    expect(execFileSync('find', [folder.path('home/.local'), '-uid', '0'], { encoding: 'utf8' })).toBe('');
    expect((await readdir(folder.path('home'))).sort()).toEqual(['.local', 'by-winget', 'last', 'own']);
  });

  test.skipIf(lacksPowerShell)('elevated PowerShell instances share a host of their own', async ({ folder }) => {
    const note = (name: string, keys = {}) => ({
      name,
      type: 'Microsoft.DSC.Transitional/PowerShellScript',
      properties: { setScript: `"$(id -u) $PID" > '${folder.path('home', name)}'` },
      ...keys,
    });
    const env = powerShellEnv(folder);
    const [own] = env.PATH.split(':');
    // The checkout may be closed to the test's user.
    if (own.startsWith(ROOT)) env.PATH = `${polkit.shared(own, 'powershell')}:${process.env.PATH}`;
    const resources = [note('a', ELEVATED), note('b'), note('c', ELEVATED), note('d')];
    const { exitCode, stderr } = await run(folder, { resources }, { env });
    expect(exitCode, stderr).toBe(0);
    const [a, b, c, d] = await Promise.all(['a', 'b', 'c', 'd'].map((name) => folder.read(`home/${name}`)));
    expect([a.split(' ')[0], b.split(' ')[0], c, d]).toEqual(['0', String(ALLOWED), a, b]);
  });

  test('an instance that a preview cannot settle is asked about ahead too', async ({ folder }) => {
    const code = "reference(resourceId('DscConsole/Command', 'build')).exitCode";
    const resources = [
      shell('build', 'true'),
      file('status', `[string(${code})]`),
      file('marker', 'x', { condition: `[equals(${code}, 0)]` }),
    ];
    expect((await run(folder, { resources })).exitCode).toBe(0);
    expect([await folder.read('status'), await folder.read('marker')]).toEqual(['0', 'x']);
  });

  test('a refused prompt changes nothing, and a document that needs no rights is not asked about', async ({
    folder,
  }) => {
    const refused = await run(folder, { resources: [file('~/own', 'x'), file('system', 'x')] }, { uid: REFUSED });
    expect(refused.exitCode).toBe(2);
    expect(refused.stderr).toContain('Elevation was not granted, so nothing was changed.');
    expect(['home/own', 'system'].filter((name) => existsSync(folder.path(name)))).toEqual([]);

    await folder.write('system', 'x');
    const rerun = await run(folder, { resources: [file('~/own', 'x'), file('system', 'x')] }, { uid: REFUSED });
    expect(rerun).toMatchObject({ exitCode: 0, stderr: '' });
  });

  test('a test reads what only root can, and a directive of the document covers its instances', async ({ folder }) => {
    await chmod(await folder.write('private', 'x'), 0o600);
    const args = ['test', '--fail-on-drift'];
    expect((await run(folder, { resources: [file('private', 'x')] }, { args })).exitCode).toBe(0);
    expect((await run(folder, { resources: [file('private', 'y')] }, { args })).exitCode).toBe(20);
    expect((await run(folder, { ...ELEVATED, resources: [file('~/all', 'x')] })).exitCode).toBe(0);
    expect(await ownerOf(folder, 'home/all')).toBe(0);
  });

  test("a secret reaches the resource, but not the helper's arguments, the output or the history", async ({
    folder,
  }) => {
    const parameters = { key: { type: 'secureString' } };
    const resources = [
      file('key', "[parameters('key')]"),
      echo('echo', "[parameters('key')]", ELEVATED),
      shell('wait', `echo $PPID > helper; ${WAITS_FOR_GO}`, ELEVATED),
    ];
    const args = ['set', '--parameters-file', '-'];
    const { child, ended } = await start(folder, { parameters, resources }, { args });
    child.stdin.end(`key: ${SECRET}`);
    await pidsIn(folder);
    const helper = (await folder.read('helper')).trim();
    for (const part of ['cmdline', 'environ'])
      expect(await readFile(`/proc/${helper}/${part}`, 'utf8')).not.toContain(SECRET);
    await folder.write('go', '');
    const { exitCode, stdout, stderr } = await ended;
    expect(exitCode).toBe(0);
    expect(stdout + stderr).not.toContain(SECRET);
    expect(execFileSync('grep', ['-rl', SECRET, folder.root], { encoding: 'utf8' }).trim()).toBe(folder.path('key'));
  });

  test('a careless resource that fails in the helper gives no secret away', async ({ folder }) => {
    const { env, values } = await writeSecretSite(folder, 'elevated', true);
    const document = { ...JSON.parse(await folder.read('site/web.dsc.json')), ...ELEVATED };
    const path = await folder.write('site/web.dsc.json', JSON.stringify(document, null, 2));
    const args = ['-l', 'trace', 'config', 'set', '--elevate', '--keep-going', '-f', path, '--parameters-file', '-'];
    const stored = folder.path('home', 'stored');
    await mkdir(folder.path('home', 'machine'), { recursive: true });
    const { child, ended } = await polkit.start(folder, ALLOWED, args, { env: { ...env, DSC_CONSOLE_HOME: stored } });
    child.stdin.end(JSON.stringify(values));
    const { exitCode, stdout, stderr } = await ended;
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining('given {"password":')]);
    expect([await ownerOf(folder, 'home/machine/vault'), await ownerOf(folder, 'home/machine/environment')]).toEqual([
      0, 0,
    ]);
    expect((stdout + stderr + (await folder.read('home/machine/environment'))).toLowerCase()).not.toContain(MARK);
    expect(await filesHolding(stored, 'Test/Chatty')).not.toEqual([]);
    expect(await filesHolding(stored, MARK)).toEqual([]);
  });

  test.for(['SIGINT', 'SIGKILL'])("%s to the user's run leaves no elevated process", async (signal, { folder }) => {
    const resources = [shell('hung', `echo $PPID > helper; ${HANGS_WITH_CHILDREN}`, ELEVATED)];
    const { child, ended } = await start(folder, { resources });
    const pids = [...(await pidsIn(folder)), Number(await folder.read('helper'))];
    child.kill(signal);
    expect((await ended).exitCode).toBe(signal === 'SIGINT' ? 6 : null);
    await expect.poll(() => livingAmong(pids), PATIENCE).toEqual([]);
  });

  test("the helper runs from Electron's binary too", async ({ folder }) => {
    const electron = await ensureRuntime();
    const runtime = `${polkit.shared(dirname(electron))}/${basename(electron)}`;
    const resources = [shell('which', 'readlink /proc/$PPID/exe > runtime', ELEVATED)];
    expect((await run(folder, { resources }, { runtime, env: { ELECTRON_RUN_AS_NODE: '1' } })).exitCode).toBe(0);
    expect((await folder.read('runtime')).trim()).toBe(runtime);
  });
});
