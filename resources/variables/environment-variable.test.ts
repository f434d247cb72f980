import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { underSystemRoot } from '#testing/system-root';
import { environmentVariable } from './environment-variable';

const FILE = 'image/etc/environment';

describeBuiltIn(
  environmentVariable,
  (test) => {
    test('the assignment that counts is changed, and removal takes them all', async ({ folder, resource }) => {
      await folder.write(FILE, '# ours\nLANG=C\nexport LANG="en_US" # why\nPAGER=less');
      expect(await resource.export()).toMatchObject([{ name: 'LANG', value: 'en_US" ' }, { name: 'PAGER' }]);
      await resource.converge({ name: 'LANG', value: 'fr FR' });
      expect(await folder.read(FILE)).toBe('# ours\nLANG=C\n# why\nexport LANG="fr FR"\nPAGER=less');
      await resource.converge({ name: 'LANG', _exist: false });
      expect(await folder.read(FILE)).toBe('# ours\n# why\nPAGER=less');
    });

    test('a shell that sources the file gets each value as it was given', async ({ folder, resource }) => {
      for (const value of ['$(touch made) "a" \\ 100%', " it's ", '']) {
        expect((await resource.set({ name: 'V', value })).afterState.value).toBe(value);
        const script = ['-c', '. "$0"; printf %s "$V"', folder.path(FILE)];
        expect(execFileSync('sh', script, { cwd: folder.root, encoding: 'utf8' })).toBe(value);
      }
    });

    test('a value that the file cannot hold is refused', async ({ resource }) => {
      await resource.refuses({ name: 'V', value: 'a\nB=b' }, 'line break');
      await resource.refuses({ name: 'V', value: 'a#b' }, "cut it off at the '#'");
      await resource.refuses({ name: 'V', value: `'$a` }, 'no escapes');
    });
  },
  underSystemRoot,
);
