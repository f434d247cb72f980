import { expect } from 'vitest';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { manifest, printing, shell, writeJson } from '#testing/manifests';
import { documentText } from '#testing/run';
import { test } from '#testing/test';

const resource = (type: string) => manifest(type, { get: printing({}), schema: { embedded: {} } });

const report = (folder: Folder, ...types: string[]) =>
  folder.write('found.txt', types.map((type) => JSON.stringify({ manifestContent: resource(type) })).join('\n'));

/** Installs Lab/Near, and an extension that finds Lab/Far. Gives a function that counts the extension's calls. */
async function install(folder: Folder) {
  const discover = shell('printf . >> asked; cat found.txt');
  await writeJson(folder, 'finder.dsc.extension.json', manifest('Lab/Finder', { discover }));
  await writeJson(folder, 'near.dsc.resource.json', resource('Lab/Near'));
  await report(folder, 'Lab/Far');
  return async (command: string, exitCode = 0) => {
    await folder.write('asked', '');
    expect(await cli(folder, command.split(' '))).toMatchObject({ exitCode });
    return (await folder.read('asked')).length;
  };
}

const writeDocument = (folder: Folder, ...types: string[]) =>
  folder.write('site.yaml', documentText({ resources: types.map((type, index) => ({ name: `n${index}`, type })) }));

test('an extension is not asked while every type is at hand', async ({ folder }) => {
  const callsOf = await install(folder);
  await writeDocument(folder, 'Lab/Near');
  expect(await callsOf('resource schema -r DscConsole/File')).toBe(0);
  for (const verb of ['get', 'test', 'validate', 'plan'])
    expect(await callsOf(`config ${verb} -f site.yaml`), verb).toBe(0);
});

test('direct calls of an installed program share one answer, which may have a higher version', async ({ folder }) => {
  const callsOf = await install(folder);
  const manifestContent = { ...resource('Lab/Near'), version: '2.0.0', schema: { embedded: { title: 'Newer' } } };
  await writeJson(folder, 'found.txt', { manifestContent });
  expect(await callsOf('resource get -r Lab/Near')).toBe(1);
  for (const verb of ['get', 'schema', 'explain']) expect(await callsOf(`resource ${verb} -r Lab/Near`), verb).toBe(0);
  expect((await cli(folder, ['resource', 'schema', '-r', 'Lab/Near'])).stdout).toContain('Newer');
});

test('an extension is asked once for a missing type, and later runs use its answer', async ({ folder }) => {
  const callsOf = await install(folder);
  await report(folder, 'Lab/Far', 'Lab/Farther');
  await writeDocument(folder, 'Lab/Far', 'Lab/Farther');
  expect(await callsOf('config get -f site.yaml')).toBe(1);
  expect(await callsOf('config get -f site.yaml')).toBe(0);
  expect(await callsOf('resource schema -r Lab/Far')).toBe(0);
});

test('a type that the kept answer lacks is asked for again, once', async ({ folder }) => {
  const callsOf = await install(folder);
  expect(await callsOf('resource get -r Lab/None', 7)).toBe(1);
  await report(folder, 'Lab/New');
  expect(await callsOf('resource get -r Lab/New')).toBe(1);
  await writeDocument(folder, 'Lab/None', 'Lab/Neither');
  expect(await callsOf('config get -f site.yaml', 2)).toBe(1);
});

test('a list always asks, and renews the kept answer', async ({ folder }) => {
  const callsOf = await install(folder);
  expect(await callsOf('resource list')).toBe(1);
  await report(folder, 'Lab/New');
  expect(await callsOf('resource list')).toBe(1);
  expect(await callsOf('resource get -r Lab/New')).toBe(0);
});

test('the failure of an extension is not kept', async ({ folder }) => {
  const callsOf = await install(folder);
  await folder.write('found.txt', 'searching');
  expect(await callsOf('resource get -r Lab/Far', 7)).toBe(1);
  await report(folder, 'Lab/Far');
  expect(await callsOf('resource get -r Lab/Far')).toBe(1);
});
