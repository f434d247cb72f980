import { chmod, symlink } from 'node:fs/promises';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { addExportingType } from '#testing/exporting-resources';
import { test } from '#testing/test';

const VAULT = '{"name":"main","token":"s3cret-token","pin":4711,"seen":"today"}';
const VAULT_SCHEMA = {
  properties: {
    token: { type: 'string', 'x-sensitive': true },
    pin: { 'x-sensitive': true },
    seen: { readOnly: true },
  },
};

async function drifted(folder, document: string, parameters = {}) {
  const { stdout, stderr } = await cli(folder, [
    'config',
    '-p',
    JSON.stringify({ parameters }),
    'test',
    '-i',
    document,
  ]);
  expect(stderr).toBe('');
  return JSON.parse(stdout).results.flatMap(({ name, result }) => (result.inDesiredState ? [] : name));
}

test('an export of a folder tests as matching, whatever its files hold', async ({ folder }) => {
  const files = { 'app.ini': '[main]\r\na=1\r\n', 'list.json': '\n [1]', "it's [a]": '[[x]]', key: 'private\n' };
  for (const [name, text] of Object.entries(files)) await folder.write(`site/${name}`, text);
  await folder.write('site/deep/wide.txt', Buffer.from('\ufeffé', 'utf16le'));
  await folder.write('site/deep/logo', new Uint8Array([0, 1, 2, 255, 0, 0, 7]));
  await symlink('app.ini', folder.path('site/link'));
  await chmod(folder.path('site/key'), 0o600);
  await chmod(folder.root, 0o755);

  const { stdout } = await cli(folder, ['export', '--path', 'site', '--path', 'site/deep/', '-o', 'json']);
  const { resources, parameters } = JSON.parse(stdout);
  expect(resources).toHaveLength(9);
  expect(resources.at(-1).dependsOn).toEqual([
    `[resourceId('DscConsole/Directory', 'Directory ${folder.path('site')}')]`,
  ]);
  expect(stdout).not.toContain('private');
  const yaml = (await cli(folder, ['export', '--path', 'site'])).stdout;
  expect(await drifted(folder, yaml, { [Object.keys(parameters)[0]]: 'private\n' })).toEqual([]);
});

test("an outside type's secrets become parameters, and a type that fails stops no other", async ({ folder }) => {
  await addExportingType(folder, 'Demo/Vault', { export: `echo '${VAULT}'`, get: `echo '${VAULT}'` }, VAULT_SCHEMA);
  await addExportingType(folder, 'Demo/Broken', { export: 'echo out of order >&2; exit 3' });
  const { stdout, stderr, exitCode } = await cli(folder, ['export', '--type', 'Demo/*']);
  expect(exitCode).toBe(2);
  expect(stderr).toMatch(/Demo\/Broken is left out.*out of order/s);
  expect(stdout + stderr).not.toMatch(/s3cret|4711|today/);
  expect(await drifted(folder, stdout, { vaultMainToken: 's3cret-token', vaultMainPin: { value: 4711 } })).toEqual([]);
  expect(await drifted(folder, stdout, { vaultMainToken: 'another', vaultMainPin: { value: 4711 } })).toEqual([
    'Vault main',
  ]);
});

test('the types that an adapter offers are exported, and so is what an exporter prints', async ({ folder }) => {
  const offer = {
    type: 'Demo/Adapted',
    kind: 'resource',
    version: '1.0.0',
    capabilities: ['get', 'export'],
    path: '',
    directory: '',
    properties: [],
    requireAdapter: 'Demo/Adapter',
  };
  const list = { executable: 'echo', args: [JSON.stringify(offer)] };
  await addExportingType(
    folder,
    'Demo/Adapter',
    { export: `echo '{"name":"one"}'` },
    {},
    { kind: 'adapter', adapter: { list, inputKind: 'single' } },
  );
  const printed = { type: 'Microsoft.DSC.Debug/Echo', name: 'Printed', properties: { output: "[concat('a', 'b')]" } };
  await folder.write('printed.json', JSON.stringify(printed));
  await addExportingType(folder, 'Demo/Exporter', { export: 'cat "$HOME/printed.json"' }, {}, { kind: 'exporter' });
  const { stdout } = await cli(folder, ['export', '--type', 'Demo/*', '-o', 'json']);
  const adapted = {
    name: 'Adapted one',
    type: offer.type,
    directives: { requireAdapter: 'Demo/Adapter' },
    properties: { name: 'one' },
  };
  expect(JSON.parse(stdout).resources).toEqual([adapted, printed]);
  expect(await drifted(folder, stdout)).toEqual([]);
});

test('a cancelled export prints nothing', async ({ folder }) => {
  await addExportingType(folder, 'Demo/Slow', { export: `echo '{"warn":"working"}' >&2; exec sleep 60` });
  const stop = new AbortController();
  const options = { signal: stop.signal, onStderr: () => stop.abort() };
  expect(await cli(folder, ['export', '--type', 'Demo/Slow'], options)).toMatchObject({ exitCode: 6, stdout: '' });
});

test.for([
  [['--type', 'DscConsole/File'], "'--path'"],
  [['--type', 'DscConsole/Usr'], 'DscConsole/User'],
  [['--type', 'DscConsole/Command'], 'cannot list its instances'],
  [['--type', 'DscConsole/GitConfig', '--system-root', '.'], 'only on the running system'],
  [['--system-root', 'missing'], 'does not exist'],
])('export %j is refused with its cause', async ([words, cause], { folder }) => {
  const { exitCode, stdout, stderr } = await cli(folder, ['export', ...words]);
  expect([exitCode > 0, stdout]).toEqual([true, '']);
  expect(stderr).toContain(cause);
});
