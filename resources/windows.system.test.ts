import { readdir } from 'node:fs/promises';
import { afterAll, beforeAll, expect } from 'vitest';
import { builtResources } from '#testing/built-in';
import { documentText } from '#testing/run';
import { test } from '#testing/test';
import { windowsPath, Wine } from '#testing/wine';
import { WINDOWS_NODE } from '../scripts/support/windows-node';

let wine: Wine;
beforeAll(async () => {
  wine = await Wine.create();
}, 300_000);
afterAll(() => wine.remove());

test('on Windows, files and parts of them are set, and then pass a test', async ({ folder }) => {
  await folder.write('site/app.ini', '[web]\r\nport=80\r\n');
  const instances = [
    ['Directory', { path: 'site\\logs' }],
    ['File', { path: 'site\\start.cmd', content: 'a\nb\n', eol: 'CRLF' }],
    ['Setting', { path: 'site/app.ini', section: 'web', key: 'port', value: 81 }],
    ...['1', '2', '3'].map((id) => ['Line', { path: 'site\\list', line: id }]),
  ];
  const resources = instances.map(([type, properties], i) => ({
    name: `${i}`,
    type: `DscConsole/${type}`,
    properties,
  }));
  await folder.write('site.yaml', documentText({ resources }));

  expect(await wine.dsc(folder, ['config', 'set', '--parallel', '4', '-f', 'site.yaml'])).toMatchObject({
    exitCode: 0,
  });
  const { results } = JSON.parse((await wine.dsc(folder, ['config', 'test', '-f', 'site.yaml'])).stdout);
  expect(results.map(({ result }) => result.inDesiredState)).toEqual(instances.map(() => true));
  expect(await folder.read('site/app.ini')).toBe('[web]\r\nport=81\r\n');
  expect(await folder.read('site/start.cmd')).toBe('a\r\nb\r\n');
  expect(await readdir(folder.path('site'))).toEqual(['app.ini', 'list', 'logs', 'start.cmd']);
});

test('the launcher for Windows answers as Windows', async ({ folder }) => {
  const launch = (...args) =>
    wine.run(['cmd', '/c', windowsPath(builtResources('dsc-console-resource.cmd')), ...args], folder.root, {
      DSC_CONSOLE_NODE: windowsPath(WINDOWS_NODE),
    });
  expect(JSON.parse((await launch('Microsoft/OSInfo', 'get')).stdout)).toMatchObject({
    family: 'Windows',
    bitness: 64,
  });
  expect((await launch('Microsoft/OSInfo', 'set')).exitCode).toBe(1);
});
