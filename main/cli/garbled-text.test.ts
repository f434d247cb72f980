import { Readable } from 'node:stream';
import { expect } from 'vitest';
import { analyzeFile } from '#shared/language/file-types/by-file';
import { decodeText } from '#shared/text/encoding';
import { cli } from '#testing/cli';
import { contextIn } from '#testing/context';
import type { Folder } from '#testing/folder';
import { manifest } from '#testing/manifests';
import { documentText, echo } from '#testing/run';
import { test } from '#testing/test';
import { readConfiguration } from '../app/engine/handlers/runs';
import { run } from '../apply/apply';
import { loadScopeSet } from '../workspace/scopes/scope-set';

/** "Moscow", in Windows-1251. */
const CYRILLIC = '\xcc\xee\xf1\xea\xe2\xe0';
const bytesOf = (text: string) => Buffer.from(text, 'latin1');
const warningIn = (file: string) => new RegExp(`${file}:\\d+:\\d+: .*looks like another code page`);

const DOCUMENT = documentText({ parameters: { city: { type: 'string' } }, resources: [echo('a')] });
const WORKSPACE = 'formatVersion: 1\nnodes: { web: {} }\n';
const FILES = {
  'dsc-console.yaml': `# ${CYRILLIC}\n${WORKSPACE}`,
  'Default/parameters.yaml': `city: ${CYRILLIC}\n`,
};

async function writeSite(folder: Folder, name: string, text: string) {
  await folder.write('dsc-console.yaml', WORKSPACE);
  await folder.write(name, bytesOf(text));
  return folder.write('site.dsc.yaml', DOCUMENT);
}

test.for(Object.entries(FILES))(
  '%s gets one warning from each command that reads it',
  async ([name, text], { folder }) => {
    await writeSite(folder, name, text);
    for (const line of ['config --node web get', 'scope resolve --node web', 'scope check -o text']) {
      const { exitCode, stdout, stderr } = await cli(folder, [...line.split(' '), '-f', 'site.dsc.yaml']);
      expect([exitCode, stdout + stderr]).toEqual([0, expect.stringContaining(`${name}:1:`)]);
      expect((stdout + stderr).match(/another code page/g)).toHaveLength(1);
    }
  },
);

test.for(Object.entries(FILES))('%s gets it in the console too', async ([name, text], { folder }) => {
  const path = await writeSite(folder, name, text);
  const garbled = { code: 'doubtful-encoding', place: { file: folder.path(name) } };
  const opened = { file: folder.path(name), ...decodeText(bytesOf(text)) };
  expect((await analyzeFile({ source: opened, types: [] })).diagnostics).toMatchObject([garbled]);
  expect((await loadScopeSet({ file: path, text: DOCUMENT }, path)).problems).toMatchObject([garbled]);

  const { context } = await contextIn(folder);
  const messages: string[] = [];
  const configuration = await readConfiguration({ path, text: DOCUMENT, node: 'web' }, context);
  await run(
    { ...configuration, operation: 'get', onEvent: (it) => it.kind === 'message' && messages.push(it.text) },
    context,
  );
  expect(messages).toEqual([expect.stringMatching(warningIn(name))]);
});

test('so does a manifest, when it is loaded and when it is validated', async ({ folder }) => {
  const name = 'a.dsc.resource.json';
  await folder.write(name, bytesOf(JSON.stringify(manifest('Lab/A', { description: CYRILLIC }))));
  expect((await cli(folder, ['resource', 'list', 'Lab/A'])).stderr).toMatch(warningIn(name));
  expect((await cli(folder, ['manifest', 'validate', name])).stdout).toContain('doubtful-encoding');
});

test.for([
  ['resource get -r Microsoft.DSC.Debug/Echo -f -', `output: ${CYRILLIC}`],
  ['config get -f -', documentText({ resources: [echo(CYRILLIC)] })],
  ['config --parameters-file - get -f site.dsc.yaml', `city: ${CYRILLIC}`],
])('so does the stdin of %s', async ([line = '', text = ''], { folder }) => {
  await folder.write('site.dsc.yaml', DOCUMENT);
  const { exitCode, stderr } = await cli(folder, line.split(' '), { stdin: Readable.from([bytesOf(text)]) });
  expect([exitCode, stderr]).toEqual([0, expect.stringMatching(warningIn('<stdin>'))]);
});
