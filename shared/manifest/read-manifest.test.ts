import { expect, test } from 'vitest';
import { summarize } from '../problem/diagnostic';
import { parseStrictly } from '../text/parse';
import { jsonSchemaOf } from '../value/model';
import type { ManifestFileType } from './manifest-file';
import { readManifest } from './read-manifest';
import { resourceManifestModel } from './resource-manifest';

const HEAD = '$schema: any\ntype: Lab/Thing\nversion: 1.0.0\n';
const ADAPTED = `${HEAD}kind: resource\ncapabilities: [get]\nrequireAdapter: Lab/Bridge\nschema: {}\n`;

function read(text: string, fileType: ManifestFileType = 'resource') {
  const parsed = parseStrictly({ file: 'm.yaml', text });
  const reading = readManifest(parsed.value, fileType, parsed);
  return reading.ok ? reading.model : reading.diagnostics.map(summarize).join('\n');
}

test('the spellings of 2023 are read as those of today', () => {
  expect(read("manifestVersion: '1.0'\ntype: Lab/Old\nversion: 0.1.0\nprovider: {config: full}")).toMatchObject([
    { manifest: { $schema: '1.0', adapter: { inputKind: 'full' } } },
  ]);
});

test('an unknown key inside an operation is ignored', () => {
  expect(read(`${HEAD}get: {executable: a, retries: 3}`)).toMatchObject([{ manifest: { get: { executable: 'a' } } }]);
});

test.each<[string, ManifestFileType, string]>([
  [`${HEAD}descripton: x`, 'resource', "m.yaml:4:1: The key 'descripton' is not known. Did you mean 'description'?"],
  [`${HEAD}get: {args: []}`, 'resource', "'get.executable' is required"],
  [
    `${HEAD}get: {executable: a, args: [{whatIfArg: -n}]}`,
    'resource',
    "m.yaml:4:29: 'get.args[0]' must be a string, or",
  ],
  [`${HEAD}schema: {command: {executable: a, args: [{jsonInputArg: -i}]}}`, 'resource', "'schema"],
  [`${HEAD}exitCodes: {'0x80': Bad}`, 'resource', 'decimal integers'],
  [`${HEAD}tags: [two words]`, 'resource', "'tags[0]' must be one word"],
  [HEAD.replace('1.0.0', '2025-01-01'), 'extension', 'must be a semantic version'],
  [ADAPTED, 'adaptedresource', "either 'path' or 'content'"],
  [`${ADAPTED}path: a\ncontent: {}`, 'adaptedresource', "either 'path' or 'content'"],
  ['resources: [{$schema: any, type: Lab/Thing}]', 'manifests', "'resources[0].version' is required"],
])('an invalid manifest names its error: %#', (text, fileType, message) => {
  expect(read(text, fileType)).toContain(message);
});

test('the JSON Schema of a manifest describes each key, and requires the right ones', () => {
  const { properties = {}, required } = jsonSchemaOf(resourceManifestModel);
  expect(required).toEqual(['$schema', 'type', 'version']);
  for (const property of Object.values(properties)) expect(property).toHaveProperty('description');
});
