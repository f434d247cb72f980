import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { manifest, printing, writeJson } from '#testing/manifests';
import { documentText, echo } from '#testing/run';
import { test } from '#testing/test';

test('--all prints each state as a result, or all of them as one array', async ({ folder }) => {
  const keys = { export: printing({ n: 1, _name: 'one' }, { n: 2 }), schema: { embedded: {} } };
  await writeJson(folder, 'a.dsc.resource.json', manifest('Test/Thing', keys));
  const printed = async (format: string) =>
    (await cli(folder, ['resource', 'get', '-r', 'Test/Thing', '--all', '-o', format])).stdout;
  expect(await printed('pass-through')).toBe('{"actualState":{"n":1,"_name":"one"}}\n{"actualState":{"n":2}}\n');
  expect(await printed('json-array')).toBe('[{"n":1,"_name":"one"},{"n":2}]\n');
  expect(await printed('yaml')).toBe('actualState:\n  "n": 1\n  _name: one\n---\nactualState:\n  "n": 2\n');
});

test('a Group can be called by itself, and a type that is missing inside it is not exit code 7', async ({ folder }) => {
  const call = (resources: object[]) =>
    cli(folder, ['resource', 'get', '-r', 'Microsoft.DSC/Group', '-i', documentText({ resources })]);
  expect(JSON.parse((await call([echo('a')])).stdout)).toMatchObject([{ result: { actualState: { output: 'a' } } }]);
  expect(await call([{ type: 'Nobody/Home' }])).toMatchObject({ exitCode: 2, stdout: '' });
});

test('an error in a Group that is called by itself points into the file that was given', async ({ folder }) => {
  await folder.write('group.yaml', documentText({ resources: [{ name: 'a', type: 'Nobody/Home' }] }));
  const { stderr } = await cli(folder, ['resource', 'get', '-r', 'Microsoft.DSC/Group', '-f', 'group.yaml']);
  expect(stderr).toContain('group.yaml:4:11');
});

test('input that is not an object is refused with the way to write one', async ({ folder }) => {
  const { exitCode, stderr } = await cli(folder, ['resource', 'get', '-r', 'DscConsole/File', '-i', 'path:motd']);
  expect(exitCode).toBe(2);
  expect(stderr).toContain('with a space after the colon');
});

test('input that does not parse is placed but never quoted, as it may hold a secret', async ({ folder }) => {
  const { exitCode, stderr } = await cli(folder, ['resource', 'set', '-r', 'A/B', '-i', 'a: 1\ntoken: walnut: [']);
  expect(exitCode).toBe(4);
  expect(stderr).toContain('<input>:2:');
  expect(stderr).not.toContain('walnut');
});
