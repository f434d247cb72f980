import { execFileSync, spawnSync } from 'node:child_process';
import { readFile, rm } from 'node:fs/promises';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { apply, instance, revert } from '#testing/history';
import { test } from '#testing/test';
import { gitConfig } from './git-config';

/** What git itself finds for a name, in a folder, with the test's folder as the home. */
function askGit(folder, name: string, cwd = folder.root) {
  const env = { PATH: process.env.PATH, HOME: folder.root, GIT_CONFIG_NOSYSTEM: '1' };
  return spawnSync('git', ['config', '--get-all', name], { cwd, env, encoding: 'utf8' })
    .stdout.split('\n')
    .slice(0, -1);
}

describeBuiltIn(
  gitConfig,
  (test, isSpawned) => {
    test('a value stays a value, whatever it looks like', async ({ folder, resource }) => {
      await folder.write('.gitconfig', '# mine\n[core]\n\tbare\n');
      const value = '--unset\n[alias]\n\tx = !id';
      await resource.converge({ name: 'User.Name', value });
      expect(await resource.export()).toMatchObject([
        { name: 'core.bare', value: 'true' },
        { name: 'user.name', scope: 'global', value },
      ]);
      await resource.converge({ name: 'user.name', _exist: false });
      expect(await folder.read('.gitconfig')).toMatch(/^# mine\n/);
    });

    test('several values are kept in order, and one value replaces them', async ({ folder, resource }) => {
      await resource.converge({ name: 'safe.directory', scope: 'system', values: ['/b', '/a'] });
      await resource.converge({ name: 'safe.directory', scope: 'system', value: '/a' });
      expect(await folder.read('system.gitconfig')).toBe('[safe]\n\tdirectory = /a\n');
    });

    test('a repository has its own settings, and a folder inside one is not taken for it', async ({
      folder,
      resource,
    }) => {
      await folder.write('site/docs/page', '');
      execFileSync('git', ['init', '--quiet', folder.path('site')]);
      const setting = { name: 'pull.rebase', value: 'true', scope: 'local' };
      await resource.refuses({ ...setting, repository: 'site/docs' }, 'not a git repository');
      await resource.set({ ...setting, repository: 'site' });
      expect(await folder.read('site/.git/config')).toContain('rebase = true');
    });

    test('concurrent settings all arrive', async ({ resource }) => {
      await Promise.all(['a', 'b', 'c'].map((name) => resource.set({ name: `alias.${name}`, value: 'log' })));
      expect(await resource.export()).toHaveLength(3);
    });

    test('it refuses to work under a system root', async ({ folder, resource }) => {
      resource.env.DSC_SYSTEM_ROOT = folder.root;
      await resource.refuses({ name: 'user.name', value: 'x' }, 'only on the running system');
    });

    // How the type is called makes no difference to the rest, and spawning it is slow.
    if (isSpawned) return;

    test('one value is added or removed, and the others stay', async ({ folder, resource }) => {
      await folder.write('.gitconfig', '[safe]\n  directory = /a # mine\n');
      const one = { name: 'safe.directory', value: '/b', membership: 'minimum' };
      await resource.converge(one);
      expect(askGit(folder, 'safe.directory')).toEqual(['/a', '/b']);
      await resource.converge({ ...one, _exist: false });
      expect(await folder.read('.gitconfig')).toBe('[safe]\n  directory = /a # mine\n');
    });

    test('a value before an empty one is not in the list', async ({ folder, resource }) => {
      await folder.write('.gitconfig', '[credential]\n\thelper = cache\n\thelper =\n');
      await resource.converge({ name: 'credential.helper', values: ['cache'], membership: 'minimum' });
      expect(askGit(folder, 'credential.helper')).toEqual(['cache', '', 'cache']);
    });

    test('the plan lists each value that would go, without a credential', async ({ folder, resource }) => {
      await folder.write('.gitconfig', '[credential]\nhelper = store\nhelper = cache\nhelper = !echo password=one\n');
      const { effects } = await resource.plan({ name: 'credential.helper', value: 'cache' });
      expect(effects.slice(1)).toMatchObject([
        { action: 'delete', name: '1 of credential.helper', before: 'store' },
        { action: 'delete', name: '3 of credential.helper', before: '<secureValue>' },
      ]);
    });

    test('a new value goes after an include, and one that an include overrules is refused', async ({
      folder,
      resource,
    }) => {
      await folder.write('more', '[user]\n\tname = theirs\n\temail = theirs\n');
      await folder.write('.gitconfig', '[user]\n\tname = mine\n[include]\n\tpath = more\n');
      expect(await resource.test({ name: 'user.name', value: 'mine' })).toMatchObject({ inDesiredState: false });
      await resource.refuses({ name: 'user.name', value: 'mine' }, /line 2 of '.*more', which line 4 of/);
      await resource.refuses({ name: 'user.email', _exist: false }, /line 3 of '.*more'/);
      await resource.converge({ name: 'user.email', value: 'mine' });
      expect(askGit(folder, 'user.email')).toEqual(['theirs', 'mine']);
    });

    test('a conditional include counts in a repository where its condition holds', async ({ folder, resource }) => {
      execFileSync('git', ['init', '--quiet', '--initial-branch=main', folder.path('site')]);
      const include = (branch) => `[includeIf "onbranch:${branch}"]\npath = ${branch}.inc\n`;
      await folder.write('site/.git/config', `[user]\nname = mine\n${include('main')}${include('other')}`);
      for (const name of ['main', 'other']) await folder.write(`site/.git/${name}.inc`, `[user]\nname = ${name}\n`);
      expect(askGit(folder, 'user.name', folder.path('site'))).toEqual(['mine', 'main']);
      expect(await resource.get({ name: 'user.name', scope: 'local', repository: 'site' })).toMatchObject({
        value: 'main',
      });
    });

    test("both of a user's files count, and a removal takes the setting from both", async ({ folder, resource }) => {
      await folder.write('.config/git/config', '[user]\n\tname = early\n\temail = early\n');
      await folder.write('.gitconfig', '[user]\n\tname = late\n');
      expect(await resource.export()).toMatchObject([{ value: 'late' }, { value: 'early' }]);
      await resource.converge({ name: 'user.name', _exist: false });
      expect([askGit(folder, 'user.name'), askGit(folder, 'user.email')]).toEqual([[], ['early']]);
    });

    test("a user's own value is no drift of the system's, but is pointed out", async ({ folder, resource }) => {
      await folder.write('.gitconfig', '[pull]\n\trebase = false\n');
      await resource.converge({ name: 'pull.rebase', scope: 'system', value: 'true' });
      expect(resource.logged.join()).toMatch(/line 2 of .* overrules the system's 'pull.rebase'/);
    });

    test('a boolean matches each of its spellings, and text only itself', async ({ folder, resource }) => {
      await folder.write('.gitconfig', '[a]\n\tbare\n\tword = Yes\n\tempty =\n');
      const matches = async (key, value) => (await resource.test({ name: `a.${key}`, value })).inDesiredState;
      const results = [matches('bare', true), matches('word', true), matches('empty', false), matches('word', 'true')];
      expect(await Promise.all(results)).toEqual([true, true, true, false]);
      await resource.converge({ name: 'a.bare', value: false });
      expect(askGit(folder, 'a.bare')).toEqual(['false']);
    });

    test('bytes of another encoding stay, and new text is UTF-8', async ({ folder, resource }) => {
      const old = Buffer.from('[user]\n\tname = Jos\xe9\n', 'latin1');
      await folder.write('.gitconfig', old);
      await resource.converge({ name: 'user.email', value: 'é@host' });
      expect(await readFile(folder.path('.gitconfig'))).toEqual(
        Buffer.concat([old, Buffer.from('\temail = é@host\n')]),
      );
    });

    test("a change waits for git's own lock, and leaves none", async ({ folder, resource }) => {
      const lock = await folder.write('.gitconfig.lock', '');
      await resource.refuses({ name: 'user.name', value: 'x' }, ".gitconfig.lock' exists");
      await rm(lock);
      await resource.set({ name: 'user.name', value: 'x' });
      await expect(readFile(lock)).rejects.toThrow('ENOENT');
    });
  },
  { prepare: (folder) => Promise.resolve({ GIT_CONFIG_SYSTEM: folder.path('system.gitconfig') }) },
);

test.for([
  ['from its copy', []],
  ['from its states, as the file has a secret', [{ name: 'site.word', value: { secureString: 'Zq7-Kx9-w4Tt' } }]],
] as const)('added values are reverted %s, and a later one stays', async ([, others], { folder }) => {
  await folder.write('.gitconfig', '[safe]\n\tdirectory = /a\n');
  const added = { name: 'safe.directory', values: ['/a', '/b'], membership: 'minimum' };
  await apply(
    folder,
    [...others, added].map((properties) => instance('GitConfig', properties.name, properties)),
  );
  execFileSync('git', ['config', '--file', folder.path('.gitconfig'), '--add', 'safe.directory', '/later']);
  await revert(folder);
  expect(askGit(folder, 'safe.directory')).toEqual(['/a', '/later']);
});

test('a secret that was added to a list is listed as not reverted, and the list stays', async ({ folder }) => {
  await folder.write('.gitconfig', '[http]\n\textraHeader = one\n');
  const added = { name: 'http.extraHeader', value: { secureString: 'Zq7-Kx9-w4Tt' }, membership: 'minimum' };
  await apply(folder, [instance('GitConfig', 'Header', added)]);
  expect((await revert(folder)).stderr).toContain('Its value is a secret');
  expect(askGit(folder, 'http.extraHeader')).toEqual(['one', 'Zq7-Kx9-w4Tt']);
});
