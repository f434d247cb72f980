// A script of our own stands in for Microsoft's PowerShell adapter, under its name.
import { chmod } from 'node:fs/promises';
import { delimiter } from 'node:path';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { instance } from '#testing/history';
import { manifest, printing, writeJson } from '#testing/manifests';
import { documentText } from '#testing/run';
import { test } from '#testing/test';

const ADAPTER = 'Microsoft.Adapter/PowerShell';
const CHOSEN = { DSC_CONSOLE_POWERSHELL_ADAPTER: 'microsoft' };

/** As with a class, names are taken in any case, and an unknown one is an error. The order of a state's keys varies. */
const SCRIPT = `
const fs = require('node:fs');
const operation = process.argv[2];
fs.appendFileSync('calls', operation + ' ');
if (operation === 'validate') return console.log('{"valid": true}');
const state = JSON.parse(fs.readFileSync('state.json', 'utf8'));
const wanted = { Ensure: 'Present' };
for (const [written, value] of Object.entries(JSON.parse(fs.readFileSync(0, 'utf8')))) {
  const name = Object.keys(state).find((each) => each.toLowerCase() === written.toLowerCase());
  if (!name) throw new Error('No property ' + written);
  wanted[name] = value;
}
if (operation === 'set') fs.writeFileSync('state.json', JSON.stringify(Object.assign(state, wanted)));
if (operation === 'test') state._inDesiredState = Object.keys(wanted).every((name) => wanted[name] === state[name]);
const entries = Object.entries(state);
console.log(JSON.stringify(Object.fromEntries(fs.existsSync('reversed') ? entries.reverse() : entries)));
`;

async function install(folder: Folder, state: object = {}) {
  const operation = (name: string, keys = {}) => ({
    executable: process.execPath,
    args: ['adapter.cjs', name],
    input: 'stdin',
    ...keys,
  });
  const site = { type: 'Lab/Site', kind: 'resource', version: '1.0.0', capabilities: ['get', 'set', 'test'] };
  const list = printing({ ...site, path: '/', directory: '/', requireAdapter: ADAPTER });
  const adapter = manifest(ADAPTER, {
    adapter: { list, inputKind: 'single' },
    get: operation('get'),
    test: operation('test', { return: 'state' }),
    set: operation('set', { return: 'state', implementsPretest: true }),
    validate: operation('validate'),
  });
  await writeJson(folder, 'adapter.dsc.resource.json', adapter);
  await folder.write('adapter.cjs', SCRIPT);
  await writeJson(folder, 'state.json', { Name: 'shop', Port: 80, Ensure: 'Present', ...state });
  const properties = { name: 'shop', port: 81 };
  const resources = [instance('Lab/Site', 'shop', properties, { metadata: { description: 'The shop' } })];
  await folder.write('site.yaml', documentText({ resources }));

  return async (command: string) => {
    await folder.write('calls', '');
    const result = await cli(folder, command.split(' '), { env: CHOSEN });
    expect(result.exitCode, result.stderr).toBe(0);
    return { ...result, calls: (await folder.read('calls')).trim() };
  };
}

const stateIn = async (folder: Folder): Promise<unknown> => JSON.parse(await folder.read('state.json'));

test("Microsoft's adapter is used if the variable or the setting chooses it", async ({ folder }) => {
  await install(folder);
  await chmod(await folder.write('bin/pwsh', '#!/bin/sh\nexit 1\n'), 0o755);
  const PATH = [folder.path('bin'), process.env.PATH].join(delimiter);
  const versionIn = async (env = {}) => {
    const { stdout } = await cli(folder, ['resource', 'list', ADAPTER], { env: { PATH, ...env } });
    return (JSON.parse(stdout) as { version: string }).version;
  };
  expect([await versionIn(), await versionIn(CHOSEN)]).toEqual(['0.1.0', '1.0.0']);
  await writeJson(folder, 'program/dsc.settings.json', { powerShell: { adapter: 'microsoft' } });
  expect(await versionIn()).toBe('1.0.0');
  expect(await versionIn({ DSC_CONSOLE_POWERSHELL_ADAPTER: 'builtIn' })).toBe('0.1.0');
});

test("validate is called once for an instance, and the instance's metadata is never sent", async ({ folder }) => {
  const run = await install(folder);
  expect((await run('config get -f site.yaml')).calls).toBe('validate get');
  expect((await run('config test -f site.yaml')).calls).toBe('validate test');
  expect((await run('config apply -f site.yaml --yes')).calls).toBe('validate test get set');
  expect((await run('config set -f site.yaml')).calls).toBe('validate get set');
});

test('a plan shows a change under the name that the class gives the property', async ({ folder }) => {
  const run = await install(folder);
  const { stdout } = await run('config plan -f site.yaml -o json');
  expect(JSON.parse(stdout)).toMatchObject({
    changes: [{ action: 'update', differing: ['Port'], before: { Port: 80 }, after: { Port: 81 } }],
  });
  for (const verb of ['plan', 'test'])
    expect((await run(`config ${verb} -f site.yaml -o diff`)).stdout, verb).toContain('Port: 80 → 81');
});

test('a saved plan holds when the adapter prints the same state in another order', async ({ folder }) => {
  const run = await install(folder);
  await run('config plan -f site.yaml --out site.plan');
  await folder.write('reversed', '');
  await run('config apply --plan site.plan --yes');
  expect(await stateIn(folder)).toMatchObject({ Port: 81 });
});

test('a revert names each property once', async ({ folder }) => {
  const run = await install(folder);
  await run('config apply -f site.yaml --yes');
  const { resources } = parse((await run('history revert latest-set')).stdout) as {
    resources: { properties: object }[];
  };
  expect(resources.map(({ properties }) => properties)).toEqual([{ Name: 'shop', Port: 80 }]);
  await run('history revert latest-set --apply --yes');
  expect(await stateIn(folder)).toMatchObject({ Port: 80 });
});

test("the revert of a creation is 'Ensure: Absent'", async ({ folder }) => {
  const run = await install(folder, { Port: null, Ensure: 'Absent' });
  expect((await run('config apply -f site.yaml --yes')).stderr).toContain('1 to create');
  expect((await run('history revert latest-set --apply --yes')).stderr).toContain('1 to remove');
  expect(await stateIn(folder)).toMatchObject({ Ensure: 'Absent' });
});
