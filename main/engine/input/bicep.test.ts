import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { test } from '#testing/test';

// Bicep itself is not run. A fake prints output in the format of its release 0.38.
const STAND_IN = '#!/bin/sh\necho "$@" >>calls\ncat "$2.out"\ncat "$2.err" >&2\n! grep -q Error "$2.err"';

const TEMPLATE = JSON.stringify({
  $schema: 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json',
  languageVersion: '2.0',
  contentVersion: '1.0.0.0',
  metadata: { _generator: { name: 'bicep', version: '0.38.33.27573', templateHash: '1' } },
  parameters: { word: { type: 'string' } },
  imports: { dsc: { provider: 'DesiredStateConfiguration', version: '0.1.0' } },
  resources: {
    say: { import: 'dsc', type: 'Microsoft.DSC.Debug/Echo@1.0.0', properties: { output: "[parameters('word')]" } },
  },
});
const PARAMETERS = JSON.stringify({
  $schema: 'https://schema.management.azure.com/schemas/2019-04-01/deploymentParameters.json#',
  contentVersion: '1.0.0.0',
  parameters: { word: { value: 'hello' } },
});

async function compilesTo(folder, file, stdout, stderr = '') {
  await folder.write('bin/bicep', STAND_IN);
  await Promise.all([folder.write(file, ''), folder.write(`${file}.out`, stdout), folder.write(`${file}.err`, stderr)]);
}

const config = (folder, ...args) =>
  cli(folder, ['config', ...args], { env: { PATH: `${folder.path('bin')}:${process.env.PATH}` } });

test('a Bicep document runs with its Bicep parameters, and the warnings of the compiler are shown', async ({
  folder,
}) => {
  await compilesTo(folder, 'a.bicep', TEMPLATE, 'a.bicep(6,15) : Warning BCP081: No types.');
  await compilesTo(
    folder,
    'a.bicepparam',
    JSON.stringify({ parametersJson: PARAMETERS, templateJson: TEMPLATE, templateSpecId: null }),
  );
  const { stdout, stderr } = await config(folder, 'get', '-f', 'a.bicep', '--parameters-file', 'a.bicepparam');
  expect(JSON.parse(stdout).results).toMatchObject([{ name: 'say', result: { actualState: { output: 'hello' } } }]);
  expect(stderr).toContain('BCP081');
  expect(await folder.read('calls')).toBe(
    `build ${folder.path('a.bicep')} --stdout\nbuild-params ${folder.path('a.bicepparam')} --stdout\n`,
  );
});

test.for([
  ['', 'a.bicep(3,1) : Error BCP007: Not a declaration.', 'a.bicep(3,1) : Error BCP007'],
  ['garbage', '', "printed no JSON for 'a.bicep'"],
])('a compiler that fails is bad input, with the cause', async ([stdout, stderr, cause], { folder }) => {
  await compilesTo(folder, 'a.bicep', stdout, stderr);
  expect(await config(folder, 'get', '-f', 'a.bicep')).toMatchObject({
    exitCode: 4,
    stderr: expect.stringContaining(cause),
  });
});

test('without the compiler, the error says how to get it', async ({ folder }) => {
  await folder.write('a.bicep', '');
  const { exitCode, stderr } = await cli(folder, ['config', 'get', '-f', 'a.bicep'], { env: { PATH: folder.root } });
  expect([exitCode, stderr]).toEqual([4, expect.stringContaining('aka.ms/bicep-install')]);
});

test.runIf(process.env.DSC_CORPUS)(
  'output that was recorded from the real compiler gives its instance',
  async ({ folder }) => {
    await compilesTo(folder, 'a.bicep', '');
    await copyFile(join(process.env.DSC_CORPUS, 'documents/bicep-example.json'), folder.path('a.bicep.out'));
    expect((await config(folder, 'graph', '-f', 'a.bicep')).stdout).toContain('aPwshProcess');
  },
);
