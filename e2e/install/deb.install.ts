import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, symlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isFallback } from '#main/cli/launch/fallback-runtime';
import { Folder } from '#testing/folder';
import { expect, test } from '../support/test';
import { expectToApplyAnExample, expectToBeComplete, expectToOpenTheConsole, run, type Installed } from './installed';

const DEB = process.env.DSC_TEST_DEB ?? '';

let root: Folder;
let installed: Installed;

test.beforeAll(async () => {
  root = await Folder.create();
  await run(root, 'dpkg-deb', ['--extract', DEB, root.root]);
  installed = { command: root.path('usr/bin/dsc-console'), app: root.path('opt/DSC Console/resources/app') };
  // The link that the package makes when it is installed.
  await mkdir(dirname(installed.command));
  await symlink(root.path('opt/DSC Console/dsc-console'), installed.command);
});
test.afterAll(() => root.remove());

test('the command applies an example from its own code cache, and opens the console', async ({ folder }) => {
  expectToBeComplete(installed);
  await expectToApplyAnExample(folder, installed);
  await expectToOpenTheConsole(folder, installed);
  const cached = ['code', 'runtimes'].filter((name) => existsSync(folder.path('.cache/dsc-console', name)));
  expect(cached).toEqual([]);
  expect(await readdir(join(installed.app, 'out/cli'))).toContainEqual(expect.stringMatching(/electron.*\.cache$/));
});

test("the keyring's native library loads in the app's runtime", async ({ folder }) => {
  const script = `require('node:module').createRequire(process.argv[1])('@napi-rs/keyring').AsyncEntry.name`;
  const args = ['--print', script, join(installed.app, 'bin', 'dsc-console.js')];
  const runtime = root.path('opt/DSC Console/dsc-console-app');
  expect(await run(folder, runtime, args, { ELECTRON_RUN_AS_NODE: '1' })).toBe('AsyncEntry\n');
});

test("koffi's native library loads in the app's runtime", async ({ folder }) => {
  const script = `require('node:module').createRequire(process.argv[1])('koffi').load(null).func('int abs(int)')(-7)`;
  const args = ['--print', script, join(installed.app, 'bin', 'dsc-console.js')];
  const runtime = root.path('opt/DSC Console/dsc-console-app');
  expect(await run(folder, runtime, args, { ELECTRON_RUN_AS_NODE: '1' })).toBe('7\n');
});

test('the desktop opens a .dsc.yaml file with the console, and leaves other YAML files alone', async ({ folder }) => {
  const share = root.path('usr/share');
  await run(folder, 'update-mime-database', [join(share, 'mime')]);
  const typeOf = async (name: string) => {
    const args = ['info', '--attributes=standard::content-type', await folder.write(name, 'a: 1\n')];
    return /content-type: (.*)/.exec(await run(folder, 'gio', args, { XDG_DATA_DIRS: `${share}:/usr/share` }))?.[1];
  };
  const entry = join(share, 'applications', 'dsc-console.desktop');
  await run(folder, 'desktop-file-validate', [entry]);
  const opened = /^MimeType=(.*)/m.exec(await readFile(entry, 'utf8'))?.[1].split(';');
  expect(opened).toContain(await typeOf('web.dsc.yaml'));
  expect(opened).toContain(await typeOf('web.dsc.config.json'));
  expect(opened).not.toContain(await typeOf('compose.yaml'));
  expect(await readdir(join(share, 'icons/hicolor/scalable/apps'))).toEqual(['dsc-console.svg']);
});

test('a package is marked as for tests only if it holds the fallback runtime, and only then', async ({ folder }) => {
  const isTestBuild = isFallback(join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? '', 'electron'));
  const version = await run(folder, 'dpkg-deb', ['--field', DEB, 'Version']);
  expect([DEB.includes('test-only'), version.includes('test~only')]).toEqual([isTestBuild, isTestBuild]);
});
