import { execFileSync } from 'node:child_process';
import { chmod, readdir, rm } from 'node:fs/promises';
import { describe, expect } from 'vitest';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { apply, HISTORY, instance, revert, storedText, treeOf } from '#testing/history';
import { documentText, file, group } from '#testing/run';
import { scripted, SCRIPTED_TYPE, writeManifest } from '#testing/scripted-resource';
import { test } from '#testing/test';

const revertData = async (folder: Folder) => {
  const { stdout, stderr } = await cli(folder, ['history', 'revert', 'latest', '-o', 'json']);
  const { resources } = JSON.parse(stdout) as {
    resources: { name: string; properties: object; dependsOn?: string[] }[];
  };
  return { resources, stderr };
};

describe('on the disk', () => {
  test('members of loops and groups are undone last first, with the folders that they made', async ({ folder }) => {
    await folder.write('t/motd', 'old');
    const original = await treeOf(folder.path('t'));
    const loop = instance(
      'File',
      "[concat('page', string(copyIndex()))]",
      { path: "[concat('t/pages/', string(copyIndex()))]", content: 'x' },
      { copy: { name: 'pages', count: 2 } },
    );
    await apply(folder, [file('t/motd', 'new'), group('Site', [loop]), file('t/motd2', '')]);

    const { resources } = await revertData(folder);
    expect(resources.map(({ name }) => name)).toEqual(['t/motd2', 'page1', 'page0: 0', 'page0: pages', 't/motd']);
    expect(resources[3]?.dependsOn).toHaveLength(2);
    await revert(folder, '--parallel', '8');
    expect(await treeOf(folder.path('t'))).toEqual(original);
  });

  test('a preview warns of a folder only if the revert does not empty it first', async ({ folder }) => {
    await folder.write('t', 'a file at first');
    const link = instance('Link', 'link', { path: 't/deep/link', target: 'page' });
    await apply(folder, [instance('File', 'gone', { path: 't', _exist: false }), file('t/deep/page', 'x'), link]);
    await folder.write('revert.yaml', (await cli(folder, ['history', 'revert', 'latest'])).stdout);
    const preview = async () => (await cli(folder, ['config', 'set', '-f', 'revert.yaml', '--what-if'])).stderr;
    expect(await preview()).toBe('');
    await folder.write('t/deep/stranger', '');
    expect(await preview()).toContain(`${folder.path('t/deep')} is not put back: it is not empty`);
  });

  test('a private file comes back without its text being printed', async ({ folder }) => {
    await chmod(await folder.write('key', 'private words'), 0o600);
    await apply(folder, [instance('File', 'key', { path: 'key', _exist: false })]);
    expect((await revert(folder)).stdout).not.toContain('private words');
    expect(await folder.read('key')).toBe('private words');
  });

  test('what is past the size limit is named, and the rest of the tree comes back', async ({ folder }) => {
    await folder.write('t/big', Buffer.alloc(2 ** 20 + 1));
    await folder.write('t/small', 'kept');
    await cli(folder, ['history', 'retention', '--snapshot-megabytes', '1']);
    await apply(folder, [instance('Directory', 'Cache', { path: 't', _exist: false, recurse: true })]);

    const { stdout, stderr } = await revert(folder);
    const loss = `Cache (DscConsole/Directory): ${folder.path('t/big')} is not put back: it was more than`;
    expect(stderr).toContain(loss);
    expect(stdout).toContain(`# - ${loss}`);
    expect(await readdir(folder.path('t'))).toEqual(['small']);
  });

  test('a copy that has gone from the history is named, and the file is left alone', async ({ folder }) => {
    await folder.write('motd', 'old');
    await apply(folder, [file('motd', 'new')]);
    const copies = (await readdir(folder.path(HISTORY))).find((name) => name.endsWith('.files')) ?? '';
    await rm(folder.path(HISTORY, copies), { recursive: true });
    expect((await revert(folder)).stderr).toContain('missing or damaged');
    expect(await folder.read('motd')).toBe('new');
  });

  test('commands are listed, and a name cannot break out of its comment', async ({ folder }) => {
    await apply(folder, [
      instance('Microsoft.DSC.Transitional/RunCommandOnSet', 'Reload\nresources: 1', { executable: 'true' }),
    ]);
    expect((await revert(folder)).stdout).toMatch(/^# - Reload resources: 1 .*It ran a command/m);
  });
});

describe('with an outside resource', () => {
  const properties = { id: { 'x-keyProperty': true }, pid: { readOnly: true }, token: { 'x-sensitive': true } };

  async function thing(folder: Folder, before: object, desired: object, keys: object = {}, ...args: string[]) {
    await folder.write('state', JSON.stringify(before));
    await writeManifest(folder, {
      schema: { embedded: { properties } },
      get: scripted('get', 'cat state'),
      set: scripted('set', 'cp set.in state', { handlesExist: true }),
      ...keys,
    });
    expect((await apply(folder, [instance(SCRIPTED_TYPE, 'Thing', desired)], ...args)).exitCode).toBe(0);
  }

  test('old values come back as they were, without what is read-only', async ({ folder }) => {
    await thing(folder, { id: 1, text: '[old]', pid: 7 }, { id: 1, text: 'new' });
    await revert(folder);
    expect(await folder.read('state')).toBe('{"id":1,"text":"[old]"}');
  });

  test('what was created is removed, and what was removed is created', async ({ folder }) => {
    await thing(folder, { id: 1, _exist: false }, { id: 1, size: 2 });
    expect((await revertData(folder)).resources[0]?.properties).toEqual({ id: 1, size: 2, _exist: false });
    await thing(folder, { id: 1, size: 3 }, { id: 1, _exist: false });
    expect((await revertData(folder)).resources[0]?.properties).toEqual({ id: 1, size: 3, _exist: true });
  });

  test('a creation that the resource cannot undo is listed', async ({ folder }) => {
    await thing(folder, { id: 1, _exist: false }, { id: 1 }, { set: scripted('set', 'cp set.in state') });
    expect(await revertData(folder)).toMatchObject({
      resources: [],
      stderr: expect.stringContaining('cannot remove') as string,
    });
  });

  test('a secret and a value that was not there are listed, and never written', async ({ folder }) => {
    await thing(folder, { id: 1, size: 1, token: 'old-token' }, { id: 1, size: 2, token: 'new-token', extra: true });
    const { resources, stderr } = await revertData(folder);
    expect(resources[0]?.properties).toEqual({ id: 1, size: 1 });
    expect(stderr).toContain("'token' is not put back");
    expect(stderr).toContain("no value for 'extra' before");
  });

  test('the revert of a run under a system root refuses to run under another', async ({ folder }) => {
    await folder.write('image/etc/x', '');
    await thing(folder, { id: 1, size: 1 }, { id: 1, size: 2 }, {}, '-r', 'image');
    await folder.write('revert.yaml', (await cli(folder, ['history', 'revert', 'latest'])).stdout);
    expect((await cli(folder, ['config', 'set', '-f', 'revert.yaml', '--no-history'])).exitCode).toBe(4);
    expect(await folder.read('state')).toContain('"size":2');
    await revert(folder, '-r', folder.path('image'));
    expect(await folder.read('state')).toContain('"size":1');
  });
});

test('a file that gets a secret is not kept, not restored, and its old mode does not expose it', async ({ folder }) => {
  await folder.write('app.ini', 'password=old-hunter2\n');
  const resources = [
    instance('Line', 'Banner', { path: 'app.ini', line: '# managed' }),
    instance('File', 'Login', { path: 'app.ini', content: "[parameters('word')]", mode: '0600' }),
  ];
  await apply(
    folder,
    documentText({ parameters: { word: { type: 'secureString' } }, resources }),
    '-p',
    'word: new-hunter2',
  );
  const { resources: undos, stderr } = await revertData(folder);
  expect(undos).toEqual([]);
  expect(stderr).toContain('it held a secret, or was about to');
  expect(await storedText(folder)).not.toContain('hunter2');
});

test('a file that an earlier run gave a secret is not kept, until it has been written anew', async ({ folder }) => {
  await apply(folder, [instance('File', 'Login', { path: 'app.ini', content: { secureString: 'hunter2' } })]);
  await apply(folder, [instance('Line', 'Banner', { path: 'app.ini', line: '# managed' })]);
  expect(await storedText(folder)).not.toContain('hunter2');
  await apply(folder, [file('app.ini', 'plain')]);
  await apply(folder, [file('app.ini', 'changed')]);
  await revert(folder);
  expect(await folder.read('app.ini')).toBe('plain');
});

test('a setting of a repository that was named by a relative path is undone from any folder', async ({ folder }) => {
  execFileSync('git', ['init', '--quiet', folder.path('repo')]);
  const original = await folder.read('repo/.git/config');
  await apply(folder, [
    instance('GitConfig', 'Bare', { scope: 'local', repository: 'repo', name: 'core.filemode', value: 'no' }),
  ]);
  expect(await folder.read('repo/.git/config')).not.toBe(original);
  await revert(folder);
  expect(await folder.read('repo/.git/config')).toBe(original);
});
