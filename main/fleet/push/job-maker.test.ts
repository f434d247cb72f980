import { symlink } from 'node:fs/promises';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { test } from '#testing/test';
import { readJob } from './job';

const SCHEMA = '$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json';

const copy = (source: string, more = '') =>
  `  - { name: "${source}", type: DscConsole/File, ${more} properties: { path: "/srv/${source.length}", source: "${source}" } }\n`;

async function makeJob(folder: Folder, text: string, ...args: string[]) {
  await folder.write('site/site.yaml', `${SCHEMA}\n${text}`);
  return cli(folder, ['fleet', 'make-job', '-f', 'site/site.yaml', '--node', 'web', ...args]);
}

async function withVault(folder: Folder) {
  const manifest = {
    $schema: 'https://aka.ms/dsc/schemas/v3/bundled/extension/manifest.json',
    type: 'Test/Vault',
    version: '1.0.0',
    secret: { executable: 'sh', args: ['-c', 'echo "hidden-$1"', { nameArg: '--name' }] },
  };
  await folder.write('vault.dsc.extension.json', JSON.stringify(manifest));
}

test('a node gets the files and the secrets of its own instances, and no others', async ({ folder }) => {
  await withVault(folder);
  for (const name of ['web.conf', 'db.conf', 'unused']) await folder.write(`site/files/${name}`, name);
  await folder.write('site/Role/web/parameters.yaml', 'role: web');
  const text = `parameters: { role: { type: string } }
resources:
  - name: Own
    type: DscConsole/File
    properties: { path: "[envvar('TARGET')]", source: "[concat('files/', parameters('role'), '.conf')]", owner: "[secret('web')]" }
  - name: Of the database
    type: DscConsole/File
    condition: "[equals(parameters('role'), 'db')]"
    properties: { path: /db, source: files/db.conf, owner: "[secret('db')]" }
${copy('/etc/hostname')}`;
  const { stdout } = await makeJob(folder, text, '--dsc-scopes', '"Role=web"');
  const { job, files } = readJob(stdout);
  expect(files.map(({ path }) => path)).toEqual(['files/web.conf']);
  expect([[...job.parameters], [...job.secrets.values()]]).toEqual([[['role', 'web']], ['hidden-web']]);
});

test('a secret is sent for an expression that starts after white space', async ({ folder }) => {
  await withVault(folder);
  const text = `resources:\n  - { name: a, type: DscConsole/File, properties: { path: /a, content: " [secret('key')]" } }`;
  const { job } = readJob((await makeJob(folder, text)).stdout);
  expect([...job.secrets.values()]).toEqual(['hidden-key']);
});

test('a file outside the workspace is not sent, even through a link', async ({ folder }) => {
  await folder.write('site/.keep', '');
  await symlink(await folder.write('private', 'mine'), folder.path('site/link'));
  for (const source of ['../private', 'link']) {
    const { exitCode, stdout, stderr } = await makeJob(folder, `resources:\n${copy(source)}`);
    expect([exitCode, stdout, stderr]).toEqual([4, '', expect.stringContaining('leads outside the workspace')]);
  }
});

test('a path that would vanish with the run is refused, with its place', async ({ folder }) => {
  const { stderr } = await makeJob(
    folder,
    'resources:\n  - { name: a, type: DscConsole/File, properties: { path: motd } }',
  );
  expect(stderr).toMatch(/site\.yaml:3:59: The path 'motd' starts at the document's folder/);
});

test('scopes that are not one value for each type are refused', async ({ folder }) => {
  for (const scopes of ['["a"]', '{"Canary":true}', '"early"', '{"Canary":"../x"}']) {
    expect((await makeJob(folder, `resources:\n${copy('a')}`, '--dsc-scopes', scopes)).exitCode, scopes).toBe(4);
  }
});

test('a node runs a job from its own copy of the files, and names them as the workspace does', async ({ folder }) => {
  await withVault(folder);
  await folder.write('site/run.sh', '#!/bin/sh\n');
  const text = `resources:
  - { name: Script, type: DscConsole/File, properties: { path: ~/run.sh, source: run.sh } }
  - { name: Key, type: DscConsole/File, properties: { path: ~/key, content: "[secret('key')]" } }
  - { name: Lost, type: DscConsole/File, properties: { path: ~/lost, source: files/lost } }`;
  const { stdout: stdin } = await makeJob(folder, text, '--operation', 'apply');
  const env = { DSC_RESOURCE_PATH: folder.path('nothing') };
  const { exitCode, stdout, stderr } = await cli(folder, ['fleet', 'run-job'], { stdin, env });
  expect([exitCode, await folder.read('run.sh'), await folder.read('key')]).toEqual([2, '#!/bin/sh\n', 'hidden-key']);
  expect(stdout).toContain("The source 'files/lost' does not exist.");
  expect(stdout + stderr).not.toContain('hidden-key');
  expect((await cli(folder, ['fleet', 'run-job'], { stdin: stdin.slice(0, -9) })).stderr).toContain('is damaged');
});

test('without Ansible, a push says how to install it', async ({ folder }) => {
  await folder.write('site.yaml', `${SCHEMA}\nresources:\n${copy('a')}`);
  await folder.write('out/cli/dsc-console.cjs', '');
  const { exitCode, stderr } = await cli(folder, ['fleet', 'test', '-f', 'site.yaml', '-i', 'hosts'], {
    env: { PATH: '' },
  });
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('install ansible-core')]);
});

test('a fault beside a secure default does not quote it', async ({ folder }) => {
  const text = 'parameters:\n  key: { type: secureString, defaultValue: hunter2, minLength: many }\nresources: []';
  const { stderr } = await makeJob(folder, text);
  expect(stderr).toContain('minLength');
  expect(stderr).not.toContain('hunter2');
});

test('a playbook is not printed with parameters from stdin, which it could never read', async ({ folder }) => {
  const result = await cli(folder, ['fleet', 'playbook', '-f', 'site.yaml', '--parameters-file', '-']);
  expect(result).toMatchObject({ exitCode: 2, stdout: '', stderr: expect.stringContaining('cannot come from stdin') });
});
