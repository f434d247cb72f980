import { readdir, utimes } from 'node:fs/promises';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { manifest, printing, writeJson } from '#testing/manifests';
import { documentText } from '#testing/run';
import { test } from '#testing/test';

const STORE = '.cache/dsc-console/discovery';
const SCRIPT = 'echo $1 >>asked; cat $1.txt';

const offer = (folder, ...types) => {
  const keys = { kind: 'resource', version: '1.0.0', capabilities: ['get'], path: '/', directory: '/' };
  return folder.write(
    'list.txt',
    types.map((type) => JSON.stringify({ type, ...keys, requireAdapter: 'Lab/Bridge' })).join('\n'),
  );
};

const writeAdapter = (folder, keys = {}) => {
  const asking = (what) => ({ executable: 'sh', args: ['bridge.sh', what] });
  const parts = {
    get: printing({}),
    adapter: { list: asking('list'), inputKind: 'single' },
    schema: { command: asking('schema') },
  };
  return writeJson(folder, 'bridge.dsc.resource.json', manifest('Lab/Bridge', { ...parts, ...keys }));
};

/** Returns a function that runs a command and returns the calls that the adapter received. */
async function warmedUp(folder) {
  await Promise.all([writeAdapter(folder), offer(folder, 'Lab/A'), folder.write('bridge.sh', SCRIPT)]);
  await folder.write('schema.txt', '{"properties": {"a": {}}, "additionalProperties": false}');
  const asked = async (args = ['resource', 'get', '-r', 'Lab/A', '-i', 'a: 1']) => {
    await folder.write('asked', '');
    expect(await cli(folder, args)).toMatchObject({ exitCode: 0, stderr: '' });
    return (await folder.read('asked')).trim().replace('\n', ' ');
  };
  expect(await asked()).toBe('list schema');
  return asked;
}

const storedFiles = async (folder) => (await readdir(folder.path(STORE))).map((name) => `${STORE}/${name}`);

test('an adapter is not run again for output that an earlier run cached', async ({ folder }) => {
  expect(await (await warmedUp(folder))()).toBe('');
});

test.for([
  ['the manifest changes', (folder) => writeAdapter(folder, { description: 'New.' })],
  ['the script changes', (folder) => folder.write('bridge.sh', `${SCRIPT}\n`)],
  ['the cache is cleared', (folder) => cli(folder, ['cache', 'clear'])],
  [
    'the cache is damaged',
    async (folder) => Promise.all((await storedFiles(folder)).map((it) => folder.write(it, '{'))),
  ],
  [
    'the cache is old',
    async (folder) => Promise.all((await storedFiles(folder)).map((it) => utimes(folder.path(it), 1, 1))),
  ],
])('it is asked again after %s', async ([, change], { folder }) => {
  const asked = await warmedUp(folder);
  await change(folder);
  expect(await asked()).toBe('list schema');
});

test('a type or a property that the cache lacks is asked for', async ({ folder }) => {
  const asked = await warmedUp(folder);
  await folder.write('schema.txt', '{}');
  expect(await asked(['resource', 'get', '-r', 'Lab/A', '-i', 'b: 1'])).toBe('schema');
  await offer(folder, 'Lab/A', 'Lab/B');
  expect(await asked(['resource', 'get', '-r', 'Lab/B', '-i', 'b: 1'])).toBe('list schema');
});

test('a listing, a refresh and a run under duringDeployment do not trust the cache', async ({ folder }) => {
  const asked = await warmedUp(folder);
  const document = documentText({
    directives: { resourceDiscovery: 'duringDeployment' },
    resources: [{ name: 'a', type: 'Lab/A', properties: { a: 1 } }],
  });
  expect(await asked(['config', 'test', '-i', document])).toBe('list schema');
  expect(await asked(['resource', 'list', '-a', '*'])).toBe('list');
  expect([await asked(['cache', 'init']), await asked(['cache', 'refresh'])]).toEqual(['', 'list']);
});

test('a cache that cannot be written costs only time', async ({ folder }) => {
  await folder.write('.cache', 'a file in the way');
  expect(await (await warmedUp(folder))()).toBe('list schema');
});
