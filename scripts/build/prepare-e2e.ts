import { dirname } from 'node:path';
import { ensureRuntime } from '#main/cli/launch/runtime';
import { ensureDebianPackages } from '../support/debian';
import { TEST_PACKAGES } from '../support/debian-packages';
import { buildParts } from './parts';

/** Prepares everything that Playwright needs to drive the real app, from this process or one that it starts. */
export async function prepareEndToEnd(): Promise<void> {
  ensureDebianPackages(TEST_PACKAGES);
  await buildParts();
  // Playwright asks the `electron` package for the executable, and that package obeys this variable.
  process.env.ELECTRON_OVERRIDE_DIST_PATH = dirname(await ensureRuntime());
}
