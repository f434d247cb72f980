import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { cli } from '#testing/cli';
import { documentText } from '#testing/run';
import { apt } from './apt';

const run = promisify(execFile);
const CONTROL =
  'Package: hello\nVersion: 1.2-3\nArchitecture: all\nMaintainer: Tests <tests@example.org>\nDescription: A test\n';
const FOLDERS = [
  'etc/apt/apt.conf.d',
  'etc/apt/preferences.d',
  'etc/apt/sources.list.d',
  'var/lib/apt/lists/partial',
  'var/cache/apt/archives/partial',
  'var/log/apt',
  'var/lib/dpkg/updates',
];

/** The real apt and dpkg, on a root of their own whose one source holds one package. */
async function prepare(folder) {
  const root = folder.path('root');
  for (const name of FOLDERS) await mkdir(`${root}/${name}`, { recursive: true });
  await folder.write('package/DEBIAN/control', CONTROL);
  await folder.write('package/opt/hello', 'Hello.\n');
  await mkdir(folder.path('source'));
  const deb = folder.path('source/hello.deb');
  await run('dpkg-deb', ['--root-owner-group', '--build', folder.path('package'), deb]);
  const [sha256] = (await run('sha256sum', [deb])).stdout.split(' ');
  const size = (await stat(deb)).size;
  await folder.write('source/Packages', `${CONTROL}Filename: ./hello.deb\nSize: ${size}\nSHA256: ${sha256}\n`);
  await folder.write('root/var/lib/dpkg/status', '');
  await folder.write('root/etc/apt/sources.list', `deb [trusted=yes] file:${folder.path('source')} ./\n`);
  const settings = [
    `Dir "${root}";`,
    `Dir::State::status "${root}/var/lib/dpkg/status";`,
    'APT::Sandbox::User "root";',
    `DPkg::Options { "--root=${root}"; "--log=${root}/var/log/dpkg.log"; "--force-not-root"; };`,
  ];
  const env = { APT_CONFIG: await folder.write('apt.conf', settings.join('\n')) };
  await run('apt-get', ['update'], { env: { ...process.env, ...env } });
  return env;
}

describeBuiltIn(
  apt,
  (test) => {
    test('a package is installed, listed and removed', async ({ folder, resource }) => {
      const absent = { _exist: false, packageName: 'hello', version: '', source: '' };
      const present = { _exist: true, packageName: 'hello', version: '1.2-3', source: expect.stringContaining('now') };
      expect(await resource.preview({ packageName: 'hello' })).toMatchObject({ changedProperties: ['_exist'] });
      expect(await resource.set({ packageName: 'hello' })).toMatchObject({ beforeState: absent, afterState: present });
      expect(await folder.read('root/opt/hello')).toBe('Hello.\n');
      expect(await resource.set({ packageName: 'hello' })).toMatchObject({ changedProperties: [] });
      expect(await resource.test({ packageName: 'hello', version: '2' })).toMatchObject({
        differingProperties: ['version'],
      });
      expect(await resource.export()).toEqual([present]);
      expect((await resource.set({ packageName: 'hello', _exist: false })).afterState).toEqual(absent);
      expect(existsSync(folder.path('root/opt/hello'))).toBe(false);
    });

    test('an export of the machine has a package, without its version, only if it was installed by hand', async ({
      folder,
      resource,
    }) => {
      const { env } = resource;
      const exported = async (...words: string[]) =>
        JSON.parse((await cli(folder, ['export', '--type', apt.type, '-o', 'json', ...words], { env })).stdout)
          .resources;
      const hello = { name: 'Package hello', type: apt.type, properties: { packageName: 'hello' } };
      await resource.set({ packageName: 'hello' });
      expect(await exported()).toEqual([hello]);
      await run('apt-mark', ['auto', 'hello'], { env: { ...process.env, ...env } });
      expect(await exported()).toEqual([]);
      expect(await exported('--all')).toEqual([hello]);
    });

    test('many packages that are tested at once each get their own answer', async ({ folder, resource }) => {
      await resource.set({ packageName: 'hello' });
      const resources = ['a', 'b', 'c', 'd', 'e', 'hello'].map((name) => ({
        name,
        type: apt.type,
        properties: { packageName: name },
      }));
      const { stdout } = await cli(folder, ['config', 'test', '-i', documentText({ resources })], {
        env: resource.env,
      });
      const installed = JSON.parse(stdout).results.filter(({ result }) => result.actualState._exist);
      expect(installed).toMatchObject([{ name: 'hello' }]);
    });

    test('a sign after a name never makes apt do the opposite', async ({ resource }) => {
      await resource.set({ packageName: 'hello+', _exist: false });
      expect(await resource.get({ packageName: 'hello' })).toMatchObject({ _exist: false });
      await resource.set({ packageName: 'hello' });
      await expect(resource.set({ packageName: 'hello-' })).rejects.toThrow('to mean "remove"');
      expect(await resource.get({ packageName: 'hello' })).toMatchObject({ _exist: true });
    });

    test("a package that cannot be found fails in apt's own words", async ({ resource }) => {
      await expect(resource.set({ packageName: 'no-such-package' })).rejects.toThrow(/code 100.*no-such-package/s);
    });
  },
  { prepare },
);
