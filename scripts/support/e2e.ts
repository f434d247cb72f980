import { dirname } from 'node:path';
import { ensureRuntime } from '#main/cli/launch/runtime';
import { buildParts } from '../build/parts';
import { ensureDebianPackages } from './debian';
import { TEST_PACKAGES } from './debian-packages';

/** Everything that Playwright needs to drive the real app, from this process or one that it starts. */
export async function prepareEndToEnd(): Promise<void> {
  ensureDebianPackages(TEST_PACKAGES);
  await buildParts();
  // Playwright asks the `electron` package for the executable, and that package obeys this variable.
  process.env.ELECTRON_OVERRIDE_DIST_PATH = dirname(await ensureRuntime());
}
