import { existsSync } from 'node:fs';
import { copyFile, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { build, Platform, type AfterPackContext, type Configuration } from 'electron-builder';
import { FALLBACK_VERSION, isFallback } from '#main/cli/launch/fallback-runtime';
import { ensureRuntime } from '#main/cli/launch/runtime';
import manifest from '../../package.json' with { type: 'json' };
import { saveCodeCache } from '../build/code-cache';
import { buildParts } from '../build/parts';
import { ensureDebianPackages } from '../support/debian';
import { CONSOLE_PACKAGES, TEST_BUILD_PACKAGES } from '../support/debian-packages';
import { inProject, ROOT } from '../support/project';

/**
 * On Linux the command line takes the executable's place. PATH, the desktop entry and an AppImage all start that one
 * name, and the command line opens the console when it is given a path or nothing.
 */
async function afterPack({ appOutDir, electronPlatformName }: AfterPackContext): Promise<void> {
  if (electronPlatformName !== 'linux') return;
  const command = join(appOutDir, 'dsc-console');
  await rename(command, `${command}-app`);
  await copyFile(inProject('packaging', 'linux', 'dsc-console'), command);
  // electron-builder leaves this in a runtime that it did not download itself.
  await rm(join(appOutDir, 'resources', 'default_app.asar'), { force: true });
}

type Overrides = Omit<Configuration, 'extraMetadata'> & { readonly extraMetadata?: Record<string, string> };

/** An AppImage needs tools from the same site as the official runtime. */
const TEST_BUILD_TARGETS = ['tar.gz', 'deb'];

/**
 * The label `test-only` is in the version, so it shows in each file's name and in the package manager, and sorts below
 * a release.
 */
const testBuild = (runtime: string): Overrides => ({
  electronDist: dirname(runtime),
  electronVersion: FALLBACK_VERSION,
  directories: { output: 'dist/test-only' },
  extraMetadata: {
    version: `${manifest.version}-test-only`,
    description: `For tests only: built on Electron ${FALLBACK_VERSION}, which gets no security fixes. Do not distribute.`,
  },
  deb: { compression: 'gz' },
});

/** The deb target insists on a homepage, and the project has none. A Windows installer would make links of it. */
const HOMEPAGE = process.platform === 'linux' ? { homepage: 'about:blank' } : {};

function prepareTestBuild(): void {
  console.error('These packages are for tests only. With DSC_CONSOLE_RUNTIME=official, a release is built or nothing.');
  ensureDebianPackages(TEST_BUILD_PACKAGES);
  process.env.ELECTRON_BUILDER_7ZIP_PATH ??= '/usr/bin/7zz';
  process.env.ELECTRON_BUILDER_COMPRESSION_LEVEL ??= '1';
}

/** Builds the named targets of electron-builder.yml, or all that this host can build, and returns the files. */
export async function buildPackages(named: readonly string[] = []): Promise<string[]> {
  ensureDebianPackages(CONSOLE_PACKAGES);
  const runtime = await ensureRuntime();
  const isTestBuild = isFallback(runtime);
  if (isTestBuild) prepareTestBuild();
  if (existsSync('/usr/bin/dpkg-deb')) process.env.CUSTOM_FPM_PATH ??= inProject('packaging', 'linux', 'fpm');

  await buildParts();
  saveCodeCache(runtime);
  const targets = isTestBuild && named.length === 0 ? TEST_BUILD_TARGETS : [...named];
  const config = isTestBuild ? testBuild(runtime) : {};
  return build({
    projectDir: ROOT,
    targets: Platform.current().createTarget(targets),
    publish: 'never',
    config: { ...config, afterPack, extraMetadata: { ...config.extraMetadata, ...HOMEPAGE } },
  });
}
