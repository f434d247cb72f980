import { afterAll, beforeAll, expect } from 'vitest';
import type { Folder } from '#testing/folder';
import { manifest, writeJson } from '#testing/manifests';
import { test } from '#testing/test';
import { windowsPath, Wine } from '#testing/wine';

let wine: Wine;
beforeAll(async () => {
  wine = await Wine.create();
});
afterAll(() => wine.remove());

const GET = ['resource', 'get', '-r', 'Lab/Thing'];
const node = (script: string) => ({ executable: 'node', args: ['-e', script] });
const install = (folder: Folder, keys: object) =>
  writeJson(folder, 'thing.dsc.resource.json', manifest('Lab/Thing', { schema: { embedded: {} }, ...keys }));

async function outputOf(folder: Folder, args: string[], env = {}) {
  const { exitCode, stdout, stderr } = await wine.dsc(folder, args, env);
  expect(exitCode, stderr).toBe(0);
  return JSON.parse(stdout);
}

const documentOf = (folder: Folder, ...resources: object[]) =>
  writeJson(folder, 'site.json', { $schema: 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json', resources });

test('a batch file is found through PATHEXT, and its arguments stay text', async ({ folder }) => {
  const args = ['two words', 'a & echo hit > hit.txt', 'x|y^z', '{"say":"a \\"b\\" <c>"}', 'C:\\folder\\', '', '!OS!'];
  await folder.write('show.cjs', 'console.log(JSON.stringify({ args: process.argv.slice(2) }))');
  await folder.write('show', '#!/bin/sh\nexit 1\n');
  await folder.write('show.cmd', '@node "%~dp0show.cjs" %*\r\n');
  await install(folder, { get: { executable: 'show', args } });
  expect(await outputOf(folder, GET)).toEqual({ actualState: { args } });
});

test('a large input arrives whole on stdin', async ({ folder }) => {
  await install(folder, { get: { ...node('process.stdin.pipe(process.stdout)'), input: 'stdin' } });
  const input = { text: 'größe '.repeat(50_000) };
  await writeJson(folder, 'input.json', input);
  expect(await outputOf(folder, [...GET, '-f', 'input.json'])).toEqual({ actualState: input });
});

test('a line break is refused, as it would end the command of a batch file', async ({ folder }) => {
  await folder.write('show.bat', '@echo {}\r\n');
  await install(folder, { get: { executable: 'show', args: ['a\necho hit'] } });
  expect(await wine.dsc(folder, GET)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('line break') });
});

test('variables ignore letter case, for expressions and for input', async ({ folder }) => {
  await install(folder, { get: { ...node('console.log(JSON.stringify({ seen: process.env.SITE }))'), input: 'env' } });
  const site = "[concat(envvar('sItE'), ' ', systemRoot(), ' ', tryWhich('tool'))]";
  const tool = windowsPath(await folder.write('tool.cmd', ''));
  await documentOf(folder, { name: 'one', type: 'Lab/Thing', properties: { site } });
  const { results } = await outputOf(folder, ['config', 'get', '-f', 'site.json'], { SITE: 'lab' });
  expect(results[0].result.actualState).toEqual({ seen: `lab C:\\ ${tool}` });
});

test('UTF-16 output and a negative exit code are understood', async ({ folder }) => {
  const utf16 = (text: string) => `Buffer.from(${JSON.stringify(`${text}\r\n`)}, 'utf16le')`;
  await install(folder, {
    get: node(`fs.writeSync(1, ${utf16('{"city":"Köln"}')}); fs.writeSync(2, ${utf16('{"warn":"Grüße"}')})`),
    export: node('process.exit(-2147024891)'),
    exitCodes: { '-2147024891': 'Access is denied' },
  });
  const { stdout, stderr } = await wine.dsc(folder, GET);
  expect(JSON.parse(stdout)).toEqual({ actualState: { city: 'Köln' } });
  expect(stderr).toContain(': Grüße');
  expect((await wine.dsc(folder, ['resource', 'export', '-r', 'Lab/Thing'])).stderr).toContain(
    '-2147024891: Access is denied',
  );
});

test('the time limit ends a batch file and what it started', async ({ folder }) => {
  await folder.write(
    'hang.cjs',
    "require('fs').writeFileSync('pid', String(process.pid)); setInterval(() => {}, 1000)",
  );
  await folder.write('hang.cmd', '@node hang.cjs\r\n');
  await install(folder, { get: { executable: 'hang' } });
  expect((await wine.dsc(folder, ['--timeout', '8', ...GET])).stderr).toContain('timed out');
  await install(folder, { get: node(`process.kill(${await folder.read('pid')}, 0); console.log('{}')`) });
  expect((await wine.dsc(folder, GET)).stderr).toContain('ESRCH');
});

test('after a set that asks for it, later instances get the variables of the registry', async ({ folder }) => {
  const add = (name: string, type: string, data: string) =>
    wine.run(['reg', 'add', 'HKCU\\Environment', '/v', name, '/t', type, '/d', data, '/f']);
  await add('TOOL_HOME', 'REG_SZ', 'C:\\Werkzeug größe');
  await add('Path', 'REG_EXPAND_SZ', '%TOOL_HOME%\\bin');
  await folder.write(
    'run.cjs',
    'console.log(JSON.stringify({ path: process.env.PATH, _metadata: { _refreshEnv: true } }))',
  );
  const operation = { executable: 'node', args: ['run.cjs'], implementsPretest: true, return: 'state' };
  await install(folder, { get: operation, set: operation });
  await documentOf(folder, ...['installer', 'user'].map((name) => ({ name, type: 'Lab/Thing', properties: { name } })));
  const { results } = await outputOf(folder, ['config', 'set', '-f', 'site.json']);
  expect(results[1].result.afterState.path.split(';')).toContain('C:\\Werkzeug größe\\bin');
});
