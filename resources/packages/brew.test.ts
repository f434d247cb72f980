import { delimiter } from 'node:path';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { brew } from './brew';

// Homebrew cannot be installed where the tests run, so a script gives its answers.
const STAND_IN = `#!/bin/sh
cellar="\${0%/*}/../cellar"
case "$1 $2" in
  'list --versions') cat "$cellar"/* ;;
  'list '*) cat "$cellar/$2" ;;
  'install unknown') echo 'Error: No formulae found for unknown.' >&2; exit 1 ;;
  'install '*) echo "$2 1.7 1.6" > "$cellar/$2" ;;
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

    test('a refusal names the cause', async ({ folder, resource }) => {
      await resource.refuses({ packageName: 'unknown' }, /No formulae found/);
      await resource.refuses({ packageName: '--force' }, /packageName/);
      resource.env.DSC_SYSTEM_ROOT = folder.root;
      await resource.refuses({ packageName: 'jq' }, /not under the system root/);
    });
  },
  { prepare },
);
