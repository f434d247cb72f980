import { execFileSync, spawnSync } from 'node:child_process';
import { chmod, cp, link, mkdir, readdir, stat } from 'node:fs/promises';
import { describe, expect } from 'vitest';
import { builtResources } from '#testing/built-in';
import { test } from '#testing/test';
import { saveFile } from './apply-effects';

const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' });
const attributesOf = async (path) => [
  run('getfattr', '--absolute-names', '-d', '-m', '-', path),
  (await stat(path)).mode,
];

/** A copy of the executable outside the project finds no koffi. */
async function setAlone(folder, type, input) {
  await cp(builtResources(), folder.path('alone'), { recursive: true });
  const options = { input: JSON.stringify(input), env: { HOME: folder.root, DSC_CONSOLE_NODE: process.execPath } };
  const { stderr } = spawnSync(folder.path('alone/dsc-console-resource'), [`DscConsole/${type}`, 'set'], options);
  expect(stderr.toString()).toBe('');
}

describe.each([
  ['with the native calls', (_folder, path, content) => saveFile(path, Buffer.from(content))],
  ['without them', (folder, path, content) => setAlone(folder, 'File', { path, content })],
])('new content, %s', (_way, write) => {
  test('keeps the access list and the attributes, and replaces the file in one step', async ({ folder }) => {
    const path = await folder.write('t/secret', 'old');
    await chmod(path, 0o600);
    run('setfacl', '-m', 'user:4321:rw', path);
    run('setfattr', '-n', 'user.origin', '-v', 'kept', path);
    const [before, { ino }] = [await attributesOf(path), await stat(path)];
    await write(folder, path, 'new');
    expect([await folder.read('t/secret'), await attributesOf(path)]).toEqual(['new', before]);
    expect((await stat(path)).ino).not.toBe(ino);
  });

  test('does not inherit the default access list of the folder', async ({ folder }) => {
    const path = await folder.write('t/secret', 'old');
    await chmod(path, 0o640);
    run('setfacl', '-d', '-m', 'user:4321:rw', folder.path('t'));
    await write(folder, path, 'new');
    expect([await folder.read('t/secret'), await attributesOf(path)]).toEqual(['new', ['', 0o100640]]);
  });

  test('shows under every name of a hard-linked file, even a read-only one', async ({ folder }) => {
    const path = await folder.write('t/one', 'the old text');
    await link(path, folder.path('t/two'));
    await chmod(path, 0o444);
    await write(folder, path, 'new');
    expect([await folder.read('t/two'), (await stat(path)).mode]).toEqual(['new', 0o100444]);
    expect(await readdir(folder.path('t'))).toEqual(['one', 'two']);
  });

  test.runIf(process.getuid() === 0).for([1, 2])(
    'keeps the capabilities of a file with %i names',
    async (names, { folder }) => {
      const path = await folder.write('t/program', 'old');
      if (names > 1) await link(path, folder.path('t/alias'));
      await chmod(path, 0o4755);
      run('setcap', 'cap_net_raw+p', path);
      const before = await attributesOf(path);
      await write(folder, path, 'new');
      expect([await folder.read('t/program'), await attributesOf(path)]).toEqual(['new', before]);
    },
  );
});

test('a write that was cut short is not written over, since its copy is the only whole text', async ({ folder }) => {
  await mkdir(folder.path('t'));
  await link(await folder.write('t/one', 'torn'), folder.path('t/two'));
  await folder.write('t/.one.dsc-old', 'whole');
  await expect(saveFile(folder.path('t/one'), Buffer.from('new'))).rejects.toThrow('was cut short');
  expect([await folder.read('t/one'), await folder.read('t/.one.dsc-old')]).toEqual(['torn', 'whole']);
});
