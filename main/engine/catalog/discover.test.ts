import { execFileSync } from 'node:child_process';
import { symlink } from 'node:fs/promises';
import { expect } from 'vitest';
import { contextIn } from '#testing/context';
import type { Folder } from '#testing/folder';
import { manifest, printing, shell, writeJson } from '#testing/manifests';
import { test } from '#testing/test';
import { discover } from './discover';

async function discoverIn(folder: Folder, env = {}) {
  const { context, logged } = await contextIn(folder, { env, traceLevel: 'info' });
  const catalog = await discover(context);
  const listed = catalog.resources.filter(({ type }) => type.startsWith('Lab/')).map(({ type }) => type);
  const find = (type: string, more = {}) => catalog.find({ type, ...more }, context);
  return { catalog, listed, find, log: () => logged.join('\n') };
}

const adapter = (type: string, list: object) => manifest(type, { adapter: { list, inputKind: 'single' } });
const offer = (type: string, requireAdapter: string) => ({
  ...{ type, kind: 'resource', version: '1.0.0', capabilities: ['get'] },
  ...{ path: '/m', directory: '/', requireAdapter, author: null },
});

test('manifests are found by their ending in any case and encoding, and only in the folder itself', async ({
  folder,
}) => {
  const yaml = '\ufeff$schema: any\r\ntype: Lab/B\r\nversion: 1.0.0\r\n';
  await folder.write('b.DSC.Resource.YML', Buffer.from(yaml, 'utf16le'));
  await symlink(await writeJson(folder, 'deep/a.json', manifest('Lab/a')), folder.path('a.dsc.resource.json'));
  await writeJson(folder, 'deep/c.dsc.resource.json', manifest('Lab/C'));
  await writeJson(folder, 'd.dsc.resource.json.bak', manifest('Lab/D'));
  execFileSync('mkfifo', [folder.path('pipe.dsc.resource.json')]);
  expect((await discoverIn(folder)).listed).toEqual(['Lab/a', 'Lab/B']);
});

test('a broken manifest is kept with its reason, and hides no other', async ({ folder }) => {
  const path = await writeJson(folder, 'a.dsc.manifests.json', {
    resources: [manifest('Lab/A'), manifest('Lab/B', { condition: '[nonsense()]' })],
  });
  await writeJson(folder, 'c.dsc.resource.json', manifest('Lab/C', { get: { executable: 'not-installed' } }));
  const { catalog, listed, log, find } = await discoverIn(folder);
  expect(listed).toEqual(['Lab/C']);
  expect(catalog.broken).toMatchObject([{ path, problems: [{ code: 'unknown-function', place: { line: 1 } }] }]);
  expect(log()).toMatch(/info: .*a\.dsc\.manifests\.json.*\ninfo: Lab\/C .*'not-installed' was not found/);
  await expect(find('Lab/Another')).rejects.toThrow('A broken manifest was skipped');
});

test('a false condition hides a manifest before its path is looked for', async ({ folder }) => {
  const keys = { kind: 'resource', capabilities: [], requireAdapter: 'Lab/Bridge', schema: {}, path: 'lost.psd1' };
  const condition = "[equals(envvar('SITE'), 'lab')]";
  await writeJson(folder, 'a.dsc.adaptedresource.json', manifest('Lab/A', { ...keys, condition }));
  expect((await discoverIn(folder, { SITE: 'office' })).catalog.broken).toEqual([]);
  expect((await discoverIn(folder, { SITE: 'lab' })).catalog.broken).toMatchObject([
    { problems: [{ code: 'missing-path' }] },
  ]);
});

test('the highest version that meets the requirement is chosen, and of equals the first found', async ({ folder }) => {
  const resources = ['1.9.0', '1.10.0', '2.0.0'].map((version) => manifest('Lab/Tool', { version }));
  await writeJson(folder, 'y/t.dsc.manifests.json', { resources });
  await writeJson(folder, 'x/t.dsc.manifests.json', { resources });
  const { find, listed } = await discoverIn(folder, { DSC_RESOURCE_PATH: 'y:missing:x' });
  expect(listed).toHaveLength(3);
  expect(await find('lab/tool', { version: '^1' })).toMatchObject({ version: '1.10.0', directory: folder.path('y') });
  await expect(find('Lab/Tool', { version: '^3' })).rejects.toThrow('Installed: 1.9.0, 1.10.0, 2.0.0.');
  await expect(find('Lab/Tol')).rejects.toThrow("Did you mean 'Lab/Tool'?");
});

test('our own type wins a tie with an outside manifest, and loses to a higher version', async ({ folder }) => {
  const type = 'Microsoft.DSC.Debug/Echo';
  await writeJson(folder, 'e.dsc.manifests.json', {
    resources: [manifest(type), manifest(type, { version: '2.0.0' })],
  });
  const { find } = await discoverIn(folder);
  expect(await find(type, { version: '=1.0.0' })).toMatchObject({ implementation: 'built-in' });
  expect(await find(type)).toMatchObject({ implementation: 'executable' });
});

test('adapters are asked in order of name, once each, and only until one has the type', async ({ folder }) => {
  const counted = (name: string) =>
    shell(`echo ${name} >> asked; echo "$1"`, JSON.stringify(offer(`Far/${name}`, `Lab/${name}`)));
  await writeJson(folder, 'all.dsc.manifests.json', {
    resources: ['C', 'B', 'A'].map((name) => adapter(`Lab/${name}`, counted(name))),
  });
  const { find } = await discoverIn(folder);
  await Promise.all([find('Far/B'), find('Far/A'), find('Lab/C')]);
  expect(await folder.read('asked')).toBe('A\nB\n');
  await expect(find('Far/A', { adapter: 'Lab/C' })).rejects.toThrow('It is offered by Lab/A.');
  await expect(find('Far/A', { adapter: 'Lab/Z' })).rejects.toThrow("The adapter 'Lab/Z'");
});

test('a failing adapter and a bad line are warnings, and the search goes on', async ({ folder }) => {
  const lines = printing('loading modules', { type: 'Far/Half' }, offer('Far/Item', 'Lab/B'));
  await writeJson(folder, 'all.dsc.manifests.json', {
    resources: [adapter('Lab/A', shell('exit 3')), adapter('Lab/B', lines)],
  });
  const { find, log } = await discoverIn(folder);
  expect(await find('Far/Item')).toMatchObject({ implementation: 'adapted', requireAdapter: 'Lab/B' });
  expect(log()).toMatch(/warn: .*Lab\/A.*code 3.*\nwarn: .*'loading modules'.*\nwarn: .*'Far\/Half'/);
});

test("a cancelled listing does not spoil the next run's", async ({ folder }) => {
  await writeJson(folder, 'a.dsc.resource.json', adapter('Lab/A', printing(offer('Far/Item', 'Lab/A'))));
  const { catalog, find } = await discoverIn(folder);
  const { context } = await contextIn(folder, { signal: AbortSignal.abort() });
  await expect(catalog.find({ type: 'Far/Item' }, context)).rejects.toMatchObject({ kind: 'cancelled' });
  expect(await find('Far/Item')).toMatchObject({ type: 'Far/Item' });
});

test('an extension adds manifests by path and by content, but no further extensions', async ({ folder }) => {
  const reports = printing(
    { manifestPath: folder.path('lost.dsc.resource.json') },
    { manifestPath: await writeJson(folder, 'away/a.dsc.resource.json', manifest('Lab/A')) },
    { manifestContent: { resources: [manifest('Lab/B')] } },
    { manifestContent: manifest('Lab/Vault', { secret: printing('pear') }) },
  );
  await writeJson(folder, 'f.dsc.extension.json', manifest('Lab/Finder', { discover: reports }));
  const { catalog, listed, find } = await discoverIn(folder);
  expect(listed).toEqual(['Lab/A', 'Lab/B']);
  expect(catalog.extensions).toMatchObject([{ type: 'Lab/Finder' }]);
  expect(await find('Lab/B')).toMatchObject({ directory: folder.root });
});

test.for([{ manifestPath: 'relative.dsc.resource.json' }, { manifestContent: { type: 'Lab/Half' } }, 'searching'])(
  'the line %j drops all that its extension reported',
  async (line, { folder }) => {
    const discover = printing({ manifestContent: manifest('Lab/A') }, line);
    await writeJson(folder, 'f.dsc.extension.json', manifest('Lab/Finder', { discover }));
    const { listed, log } = await discoverIn(folder);
    expect(listed).toEqual([]);
    expect(log()).toMatch(/^warn: .*Lab\/Finder/);
  },
);
