import { delimiter } from 'node:path';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { cli } from '#testing/cli';
import { instance } from '#testing/history';
import { documentText } from '#testing/run';
import { test } from '#testing/test';
import { brew } from './brew';

// Homebrew cannot be installed where the tests run, so a script gives its answers.
const STAND_IN = `#!/bin/sh
cellar="\${0%/*}/../cellar"
case "$1 $2" in
  'list --versions') cat "$cellar"/* ;;
  'list '*) cat "$cellar/$2" ;;
  'install unknown') echo 'Error: No formulae found for unknown.' >&2; exit 1 ;;
  'install '*) echo "$2 1.7 1.6" > "$cellar/$2" ;;
  'upgrade git') echo 'git 2.50 2.51_1' > "$cellar/git" ;;
  'cleanup git') echo 'git 2.51_1' > "$cellar/git" ;;
  'info '*) [ "$3" = git ] && echo '{"formulae": [{"versions": {"stable": "2.51"}, "revision": 1}]}' ;;
  'deps '*) [ "$3" != tig ] || printf 'pcre\\ngit\\nreadline\\n' ;;
  'outdated '*) echo 'git (2.50) < 2.51_1' ;;
  'uninstall '*) rm "$cellar/$2" ;;
esac
`;

async function prepare(folder) {
  await folder.write('bin/brew', STAND_IN);
  await folder.write('cellar/git', 'git 2.50\n');
  return { PATH: folder.path('bin') + delimiter + process.env.PATH };
}

describeBuiltIn(
  brew,
  (test) => {
    test('a package is installed, listed and removed', async ({ resource }) => {
      const [absent, present] = [
        { packageName: 'jq', version: '', _exist: false },
        { packageName: 'jq', version: '1.7', _exist: true },
      ];
      expect(await resource.preview({ packageName: 'jq' })).toMatchObject({ changedProperties: ['_exist'] });
      expect(await resource.set({ packageName: 'jq' })).toMatchObject({ beforeState: absent, afterState: present });
      expect(await resource.export({})).toEqual([{ packageName: 'git', version: '2.50', _exist: true }, present]);
      expect((await resource.set({ packageName: 'jq', _exist: false })).afterState).toEqual(absent);
    });

    test('a version is installed only if Homebrew has it', async ({ resource }) => {
      await resource.refuses({ packageName: 'git', version: '2.49' }, 'it has only 2.51_1');
      expect((await resource.set({ packageName: 'git', version: '2.51_1' })).afterState.version).toBe('2.51_1');
      await expect(resource.set({ packageName: 'jq', version: '9' })).rejects.toThrow("'version' still differs");
    });

    test('a refusal names the cause', async ({ folder, resource }) => {
      await resource.refuses({ packageName: 'unknown' }, /No formulae found/);
      await resource.refuses({ packageName: '--force' }, /packageName/);
      resource.env.DSC_SYSTEM_ROOT = folder.root;
      await resource.refuses({ packageName: 'jq' }, /not under the system root/);
    });
  },
  { prepare },
);

test('a plan names the dependencies, and a revert removes the new ones after the package', async ({ folder }) => {
  const env = await prepare(folder);
  const document = documentText({ resources: [instance(brew.type, 'tig', { packageName: 'tig' })] });
  const { stderr } = await cli(folder, ['config', 'apply', '--yes', '-i', document], { env });
  expect(stderr).toMatch(/\+ package pcre.*~ package git: 2.50 → 2.51_1.*\+ package readline/s);
  await folder.write('cellar/pcre', 'pcre 10\n');
  await folder.write('cellar/readline', 'readline 8\n');
  const { stdout } = await cli(folder, ['history', 'revert', 'latest-set'], { env });
  expect(stdout).toContain("cannot take back the upgrade of 'git'");
  expect(stdout.match(/(?<=packageName: ).*/g)).toEqual(['tig', 'readline', 'pcre']);
});
