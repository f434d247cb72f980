import { expect } from 'vitest';
import { encodeText } from '#shared/text/encoding';
import { cli } from '#testing/cli';
import { test } from '#testing/test';

test('config convert prints JSON for a YAML file from Windows, and warns of the lost comment', async ({ folder }) => {
  await folder.write('web.yaml', encodeText({ text: '# Café\r\nresources: [{ name: é }]\r\n', encoding: 'utf-16le' }));
  const { exitCode, stdout, stderr } = await cli(folder, ['config', 'convert', '-f', 'web.yaml']);
  expect([exitCode, JSON.parse(stdout)]).toEqual([0, { resources: [{ name: 'é' }] }]);
  expect(stderr).toContain('1 comment was left out');
});

test('config convert prints nothing for a syntax error, and names its place', async ({ folder }) => {
  await folder.write('web.yaml', 'resources:\n\t- name: a\n');
  const { exitCode, stdout, stderr } = await cli(folder, ['config', 'convert', '-f', 'web.yaml', '-o', 'json']);
  expect([exitCode, stdout, stderr]).toEqual([4, '', expect.stringContaining('web.yaml:2:1')]);
});
