import { execFileSync } from 'node:child_process';
import { readlink, rm } from 'node:fs/promises';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { cli } from '#testing/cli';
import { instance } from '#testing/history';
import { documentText } from '#testing/run';
import { test } from '#testing/test';
import { npmPackage } from './npm-package';

const name = '@demo/tool';

async function tarball(folder, version: string) {
  await folder.write('package/package.json', JSON.stringify({ name, version }));
  execFileSync('tar', ['-czf', `${version}.tgz`, 'package'], { cwd: folder.root });
  return { name, version, source: `${version}.tgz` };
}

describeBuiltIn(
  npmPackage,
  (test) => {
    test('a package is installed, upgraded, listed and removed', async ({ folder, resource }) => {
      const [first, second] = [await tarball(folder, '1.0.0'), await tarball(folder, '2.0.0')];
      expect((await resource.preview(first)).afterState).toMatchObject({ version: '1.0.0', _exist: true });
      expect(await resource.export()).toEqual([]);
      await resource.set(first);
      expect(await resource.set(second)).toMatchObject({
        beforeState: { version: '1.0.0' },
        changedProperties: ['version'],
      });
      expect((await resource.set(second)).changedProperties).toEqual([]);
      expect(await resource.export()).toMatchObject([{ name, version: '2.0.0' }]);
      expect((await resource.set({ name, _exist: false })).afterState).toEqual({ name, _exist: false });
    });

    test('a name cannot be an option, and a system root is refused', async ({ folder, resource }) => {
      await resource.refuses({ name: '--prefix=/' }, 'name of a package');
      resource.env.DSC_SYSTEM_ROOT = folder.root;
      await resource.refuses({ name }, 'only on the running system');
    });
  },
  { prepare: (folder) => Promise.resolve({ npm_config_prefix: folder.path('global'), npm_config_offline: 'true' }) },
);

test('a linked package gets its missing command back, and is linked again by a revert', async ({ folder }) => {
  const env = { npm_config_prefix: folder.path('global'), npm_config_offline: 'true' };
  const set = (properties: object) => {
    const document = documentText({ resources: [instance('NpmPackage', 'Tool', { name, ...properties })] });
    return cli(folder, ['config', 'set', '-i', document], { env });
  };
  await folder.write('work/package.json', JSON.stringify({ name, version: '1.0.0', bin: 'main.js' }));
  await folder.write('work/main.js', '#!/usr/bin/env node\n');
  expect((await set({ source: 'work', version: '2.0.0' })).stderr).toContain('has version 1.0.0, not 2.0.0');
  await set({ source: 'work' });

  await rm(folder.path('global/bin/tool'));
  expect((await set({})).stdout).toContain('"changedProperties":["notInEffect"]');
  expect(await folder.read('global/bin/tool')).toContain('node');

  await set({ _exist: false });
  const { stdout } = await cli(folder, ['history', 'revert', 'latest-set'], { env });
  await cli(folder, ['config', 'set', '-i', stdout], { env });
  expect(await readlink(folder.path('global/lib/node_modules', name))).toMatch(/\/work$/);
});
