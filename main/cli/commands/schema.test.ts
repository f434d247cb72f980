import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readIndexJson, readTypesJson, writeMarkdown } from '@azure/bicep-types';
import { Ajv2020 } from 'ajv/dist/2020';
import { afterAll, beforeAll, expect } from 'vitest';
import { isLegacyWinGet } from '#shared/document/dialects';
import { readDocument } from '#shared/document/read';
import { SCHEMA_NAMES } from '#shared/models/published';
import { decodeText } from '#shared/text/encoding';
import { parseText } from '#shared/text/parse';
import { toPlain } from '#shared/value/plain';
import { cli } from '#testing/cli';
import { Folder } from '#testing/folder';
import { manifest, printing, writeJson } from '#testing/manifests';
import { echo, file, group } from '#testing/run';
import { test } from '#testing/test';

// Ajv is a second opinion: the engine validates with another library.

const corpus = process.env.DSC_CORPUS;
const SITE = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  $id: 'https://example.com/site',
  required: ['port'],
  additionalProperties: false,
  properties: {
    port: { $ref: '#/definitions/port' },
    mode: { description: 'How it listens.', oneOf: [{ const: 'plain' }, { const: 'tls' }] },
    key: { type: 'string', 'x-sensitive': true },
    inner: { type: 'array', items: { $ref: '#' } },
  },
  definitions: { port: { type: 'integer', minimum: 1 } },
};

/** Most of the time that Ajv takes goes to making its validators fast, and each is used only a few times. */
const QUICKLY = { inlineRefs: false, code: { optimize: false } };

let folder: Folder;
const read = (...path) => JSON.parse(readFileSync(folder.path(...path), 'utf8'));
const all = (...path) => readdirSync(folder.path(...path)).map((name) => read(...path, name));
const compile = (schema) => new Ajv2020({ ...QUICKLY, strict: false }).compile(schema);
const document = (...resources) => ({ $schema: 'any', resources });

beforeAll(async () => {
  folder = await Folder.create();
  await writeJson(folder, 'a.dsc.resource.json', manifest('Lab/Site', { schema: { command: printing(SITE) } }));
  await cli(folder, ['schema', 'export', 'plain']);
  await cli(folder, ['schema', 'export', 'taught', '--with-resources']);
});
afterAll(() => folder.remove());

test.for(['canonical', 'bundled', 'vscode'])('each %s schema fits the 2020-12 meta-schema', (form) => {
  const ajv = new Ajv2020();
  expect(all('plain', form)).toHaveLength(SCHEMA_NAMES.length);
  for (const schema of [...all('plain', form), ...all('taught', form)]) {
    expect(schema.$schema).toBe('https://json-schema.org/draft/2020-12/schema');
    expect([ajv.validateSchema(schema), ajv.errors]).toEqual([true, null]);
  }
});

test('canonical schemas need one another, and the other forms need nothing', () => {
  expect(() => compile(read('plain/canonical/configuration.json'))).toThrow('urn:dsc-console:schema:v1:resource');
  const ajv = new Ajv2020({ ...QUICKLY, strictTypes: false, schemas: all('plain', 'canonical') });
  for (const { $id } of all('plain', 'canonical')) expect(ajv.getSchema($id)).toBeTypeOf('function');
  for (const schema of [...all('plain', 'bundled'), ...all('plain', 'vscode')]) compile(schema);
  expect(JSON.stringify(all('taught', 'vscode'))).not.toMatch(/"\$ref":"[^#]/);
});

test('what is printed is what is exported', async () => {
  const { stdout } = await cli(folder, ['schema', '-t', 'configuration', '--form', 'vscode', '-o', 'pretty-json']);
  expect(stdout).toBe(await folder.read('plain/vscode/configuration.json'));
  expect(JSON.parse(stdout).properties.resources.markdownDescription).toBeTypeOf('string');
});

test.for(['bundled', 'vscode'])('with resources, the %s schema knows properties, and lets expressions be', (form) => {
  const fits = compile(read('taught', form, 'configuration.json'));
  const site = (properties) => fits(document({ type: 'Lab/Site', properties }));
  expect(
    [
      { port: 80, mode: 'tls' },
      { port: '[add(1, 2)]', mode: "[variables('m')]", inner: [{ port: 1 }] },
    ].map(site),
  ).toEqual([true, true]);
  expect([{ port: 0 }, { port: 1, prot: 2 }, { port: 1, mode: 'x' }, { port: 1, inner: [{}] }].map(site)).not.toContain(
    true,
  );
  expect(
    fits(document(file('/a', 'b'), group('g', [echo('a')]), { type: 'Not/Installed', properties: { a: 1 } })),
  ).toBe(true);
});

const SHAPE_CODES = ['unknown-key', 'missing-key', 'invalid-value'];

/** The documents on which the bundled schema and the engine disagree, and how many the engine refuses. */
function compareWithEngine(sources) {
  const fits = compile(read('plain/bundled/configuration.json'));
  const verdicts = sources.flatMap((source) => {
    const parsed = parseText(source);
    if (parsed.diagnostics.length > 0 || parsed.value === undefined || isLegacyWinGet(parsed.value)) return [];
    const isSound = !readDocument({ parsed, path: [] }).diagnostics.some(({ code }) => SHAPE_CODES.includes(code));
    return { name: source.file, isSound, agrees: fits(toPlain(parsed.value)) === isSound };
  });
  const count = (isSound) => verdicts.filter((verdict) => verdict.isSound === isSound).length;
  return {
    disputed: verdicts.filter(({ agrees }) => !agrees).map(({ name }) => name),
    sound: count(true),
    misshapen: count(false),
  };
}

test('the bundled schema refuses just those documents of the conformance suite that have a wrong shape', () => {
  const cases = join(import.meta.dirname, '../../../e2e/conformance/cases');
  const sources = readdirSync(cases)
    .flatMap((name) => JSON.parse(readFileSync(join(cases, name), 'utf8')))
    .flatMap((each) => (each.steps ?? [each]).map((step) => ({ name: each.name, ...step })))
    .filter(({ args, stdin }) => args[0] === 'config' && args.at(-1) === '-' && typeof stdin === 'object')
    .map(({ name, stdin }) => ({ file: name, text: JSON.stringify(stdin) }));
  const { disputed, sound, misshapen } = compareWithEngine(sources);
  // Two places that contradict each other are no matter of shape.
  expect(disputed).toEqual(['security context current passes, and opposite ones cannot both pass']);
  expect(Math.min(sound, misshapen)).toBeGreaterThan(5);
});

test.runIf(corpus)('the bundled schema accepts the valid documents that other people wrote', () => {
  const textOf = (name) => decodeText(readFileSync(join(corpus, 'documents', name))).text;
  const { disputed, sound } = compareWithEngine(
    readdirSync(join(corpus, 'documents')).map((name) => ({ file: name, text: textOf(name) })),
  );
  expect(disputed).toEqual([]);
  expect(sound).toBeGreaterThan(20);
});

test("Bicep's own library reads the type definitions", async () => {
  await cli(folder, ['schema', 'bicep', 'bicep']);
  const index = readIndexJson(await folder.read('bicep/index.json'));
  const types = readTypesJson(await folder.read('bicep/types.json'));
  const { properties, additionalProperties } = types[types[index.resources['Lab/Site@1.0.0'].index].body.index];
  const typeOf = (name) => types[properties[name].type.index];
  expect([properties.port.flags, typeOf('port'), additionalProperties]).toEqual([
    1,
    { type: 'IntegerType', minValue: 1 },
    undefined,
  ]);
  expect(typeOf('mode').elements.map((each) => types[each.index].value)).toEqual(['plain', 'tls']);
  expect(typeOf('key').sensitive).toBe(true);
  expect(types[index.fallbackResourceType.index].type).toBe('ResourceType');
  expect(writeMarkdown(types)).toContain('Resource DscConsole/File@');
});
