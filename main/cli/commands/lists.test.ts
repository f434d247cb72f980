import { expect } from 'vitest';
import { SCHEMA_NAMES } from '#shared/models/published';
import { validateAgainst } from '#shared/schema/validate';
import { parseJson } from '#shared/value/json';
import { isMap, valueAt } from '#shared/value/value';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { manifest, printing, writeJson } from '#testing/manifests';
import { documentText, echo, file, group } from '#testing/run';
import { test } from '#testing/test';

const printed = async (folder: Folder, line: string, stdin?: string) =>
  (await cli(folder, line.split(' '), { stdin })).stdout;

test('a resource is listed with every key, in order, and null for what it lacks', async ({ folder }) => {
  await writeJson(folder, 'a.dsc.resource.json', manifest('Test/Thing', { get: printing({}) }));
  const listed = JSON.parse(await printed(folder, 'resource list test/*'));
  expect(Object.keys(listed).join(' ')).toBe(
    'type kind version capabilities deprecationMessage path description directory implementedAs author properties ' +
      'requireAdapter schema targetResource manifest adaptedContent',
  );
  expect(listed).toMatchObject({ capabilities: ['get'], description: null, manifest: { type: 'Test/Thing' } });
});

test('a table has w before x, though the data has setHandlesExist first', async ({ folder }) => {
  const set = { executable: 'cat', args: [{ whatIfArg: '-w' }], handlesExist: true };
  await writeJson(folder, 'a.dsc.resource.json', manifest('Test/Thing', { set }));
  expect(await printed(folder, 'resource list test/* -o table-no-truncate')).toContain(' -swx-----');
  expect(await printed(folder, 'resource list test/*')).toContain('["set","setHandlesExist","setWhatIf"]');
});

test('an extension is listed with every key, in order', async ({ folder }) => {
  const importing = { fileExtensions: ['plan'], executable: 'cat' };
  await writeJson(folder, 'a.dsc.extension.json', manifest('Test/Kit', { import: importing }));
  const listed = JSON.parse(await printed(folder, 'extension list'));
  expect(Object.keys(listed).join(' ')).toBe(
    'type version capabilities import path deprecation_message description directory author manifest',
  );
  expect(listed.import).toEqual(importing);
});

test('a filter on the description drops adapted resources', async ({ folder }) => {
  const keys = { kind: 'resource', capabilities: [], requireAdapter: 'Test/Adapter', content: {}, schema: {} };
  await writeJson(folder, 'a.dsc.adaptedresource.json', manifest('Test/Far', { ...keys, description: 'Lamps' }));
  expect(await printed(folder, 'resource list Test/*')).toContain('Test/Far');
  expect(await printed(folder, 'resource list Test/* -d lamp')).toBe('');
});

test('functions are found by name and by category in any case', async ({ folder }) => {
  expect(await printed(folder, 'function list CONC?T -c Array -c STRING')).toContain('"maxArgs":18446744073709551615');
  expect(await printed(folder, 'function list concat -c cidr -o table-no-truncate')).toBe('');
  expect(await printed(folder, 'function list parseCidr -o table-no-truncate')).toMatch(
    /^Category +Function +Syntax +Description\n[- ]+\nCIDR +parseCidr +parseCidr\(/,
  );
});

test('every schema has its properties at the top', async ({ folder }) => {
  for (const name of SCHEMA_NAMES) {
    expect(Object.keys(JSON.parse(await printed(folder, `schema -t ${name}`)).properties), name).not.toEqual([]);
  }
});

test.for([
  ['config get -f -', 'configuration-get-result'],
  ['config test -f -', 'configuration-test-result'],
  ['config set -w -f -', 'configuration-set-result'],
  ['resource list DscConsole/File', 'dsc-resource'],
  ['resource export -r Microsoft/OSInfo', 'configuration'],
  ['function list take', 'function-definition'],
] as const)("what '%s' prints fits the schema %s", async ([line, name], { folder }) => {
  const document = documentText({ resources: [echo('a'), group('site', [file('b', 'text')])] });
  const schema = parseJson(await printed(folder, `schema -t ${name}`));
  if (!isMap(schema)) throw new Error('The schema is not an object.');
  expect(valueAt(schema, ['required'])).not.toEqual([]);
  expect(validateAgainst(schema, parseJson(await printed(folder, line, document)))).toEqual([]);
});

test('a list says which manifests it skipped, and why', async ({ folder }) => {
  const misspelt = await writeJson(folder, 'a.dsc.resource.json', manifest('Test/Thing', { gett: {} }));
  const torn = await folder.write('b.dsc.extension.json', '{"type": ');
  const warningsOf = async (line: string) => (await cli(folder, line.split(' '))).stderr.trim().split('\n');
  const [namesMisspelt, namesTorn, countsOne] = [
    `${misspelt}.*'gett'`,
    `${torn}.*Not valid JSON`,
    'A broken manifest',
  ].map((pattern): unknown => expect.stringMatching(pattern));
  expect(await warningsOf('resource list')).toEqual([namesMisspelt, namesTorn]);
  expect(await warningsOf('resource list test/*')).toEqual([namesMisspelt, countsOne]);
  expect(await warningsOf('extension list')).toEqual([namesTorn]);
  expect(await warningsOf('resource get -r Test/Thing')).toContainEqual(namesMisspelt);
});
