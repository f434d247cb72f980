import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { manifest, writeJson } from '#testing/manifests';
import { documentText, echo } from '#testing/run';
import { test } from '#testing/test';

async function validate(folder, ...resources) {
  const { exitCode, stdout } = await cli(folder, ['config', 'validate', '-i', documentText({ resources })]);
  expect(exitCode).toBe(0);
  return JSON.parse(stdout);
}

const include = (keys = {}) => ({
  type: 'Microsoft.DSC/Include',
  properties: { configurationFile: 'a.yaml' },
  ...keys,
});

test('an included document is checked too, and its fault is placed in its own file', async ({ folder }) => {
  await folder.write('a.yaml', documentText({ resources: [echo('a', 1, { properties: { outptu: 1 } })] }));
  expect((await validate(folder, include())).reason).toMatch(/a\.yaml:\d+.*outptu/);
  expect((await validate(folder, include({ condition: '[false()]' }))).valid).toBe(true);
});

test('a missing included file is a fault, unless an earlier instance may write it', async ({ folder }) => {
  expect((await validate(folder, include())).reason).toContain('a.yaml');
  expect((await validate(folder, echo('writer'), include({ dependsOn: ['writer'] }))).valid).toBe(true);
});

test('what a run would accept is valid, and the validate operation is not called', async ({ folder }) => {
  const properties = { section: { enum: ['[main]'] }, token: { type: 'string' } };
  const keys = { validate: { executable: 'false' }, schema: { embedded: { properties } } };
  await writeJson(folder, 'a.dsc.resource.json', manifest('Test/Thing', keys));
  const thing = (given) => validate(folder, { type: 'Test/Thing', properties: given });
  expect((await thing({ section: '[[main]', token: { secureString: 'walnut' } })).valid).toBe(true);
  expect((await thing({ token: 5 })).valid).toBe(false);
});
