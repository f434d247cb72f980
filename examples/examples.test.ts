import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { Folder } from '#testing/folder';
import { test } from '#testing/test';
import { LAUNCHER } from '../scripts/support/project';

const EXAMPLES = readdirSync(import.meta.dirname).filter((name) => name.endsWith('.dsc.yaml'));
const USER_SETTINGS = 'dsc-console-demo/notes/user.json';

// The lock and the history are kept apart, so that the home folder holds only what an example wrote.
const storage = await Folder.create();
afterAll(() => storage.remove());

function dsc(home, ...args) {
  const env = {
    PATH: process.env.PATH,
    HOME: home.root,
    DSC_CONSOLE_HOME: storage.root,
    DSC_RESOURCE_PATH: join(import.meta.dirname, 'resources'),
  };
  return spawnSync(process.execPath, [LAUNCHER, ...args], { cwd: home.root, env, encoding: 'utf8' });
}

function config(home, example, ...args) {
  const { status, stdout, stderr } = dsc(home, 'config', ...args, '--file', join(import.meta.dirname, example));
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

const drifted = (home, example) =>
  config(home, example, 'test')
    .results.filter(({ result }) => !result.inDesiredState)
    .map(({ name, result }) => [name, ...result.differingProperties]);

test.for(EXAMPLES)('%s settles in one apply, and writes only in the demo folder', async (example, { folder }) => {
  expect(drifted(folder, example)).not.toEqual([]);
  config(folder, example, 'set', '--what-if');
  expect(await readdir(folder.root)).toEqual([]);

  config(folder, example, 'set');
  expect(drifted(folder, example)).toEqual([]);
  expect(await readdir(folder.root)).toEqual(['dsc-console-demo']);
});

test('parameters move the web site and switch its notice on', async ({ folder }) => {
  const parameters = { demoFolder: folder.path('elsewhere'), port: 9000, maintenance: true };
  config(folder, 'web-site.dsc.yaml', 'set', '--parameters', JSON.stringify({ parameters }));
  expect(await readdir(folder.root)).toEqual(['elsewhere']);
  expect(await folder.read('elsewhere/site/site.conf')).toContain('listen = 127.0.0.1:9000\n');
  expect(await folder.read('elsewhere/site/public/maintenance.html')).toContain('Back soon');
});

test("the canary workspace's layers are sound, and a node gets its own values", async ({ folder }) => {
  const example = join('canary', 'gateway.dsc.yaml');
  const { stdout } = dsc(folder, 'scope', 'check', '--file', join(import.meta.dirname, example));
  expect(JSON.parse(stdout)).toEqual({ valid: true, diagnostics: [] });
  config(folder, example, '--node', 'web04', 'set');
  expect(await folder.read('dsc-console-demo/gateway/gateway.conf')).toContain('workers = 8\nmemory_mb = 4096\n');
});

test('the outside resource mends the setting that drifted, and keeps what else is in the file', async ({ folder }) => {
  config(folder, 'app-settings.dsc.yaml', 'set');
  await folder.write(USER_SETTINGS, '\ufeff{"theme": "light", "fontSize": 14, "recent": ["é.md"]}');
  expect(drifted(folder, 'app-settings.dsc.yaml')).toEqual([['My settings', 'theme']]);

  config(folder, 'app-settings.dsc.yaml', 'set');
  expect(JSON.parse(await folder.read(USER_SETTINGS))).toEqual({ theme: 'dark', fontSize: 14, recent: ['é.md'] });
});

test('the outside resource exports the scopes that have settings', async ({ folder }) => {
  await folder.write(USER_SETTINGS, '{"theme": "light"}');
  const { stdout } = dsc(folder, 'resource', 'export', '--resource', 'Example.Notes/Settings');
  expect(JSON.parse(stdout).resources).toMatchObject([
    { name: 'Notes settings (user)', properties: { scope: 'user', theme: 'light' } },
  ]);
});

test('the outside resource names a damaged file and leaves it alone', async ({ folder }) => {
  const path = await folder.write(USER_SETTINGS, '{"theme": ');
  const input = '{"scope": "user", "theme": "dark"}';
  const result = dsc(folder, 'resource', 'set', '--resource', 'Example.Notes/Settings', '--input', input);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(`${path} is not valid JSON`) });
  expect(await folder.read(USER_SETTINGS)).toBe('{"theme": ');
});
