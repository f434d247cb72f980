import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { gitConfig } from './git-config';

describeBuiltIn(
  gitConfig,
  (test) => {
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
  },
  { prepare: (folder) => Promise.resolve({ GIT_CONFIG_SYSTEM: folder.path('system.gitconfig') }) },
);
