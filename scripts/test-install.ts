// npm run test:install [-- PLAYWRIGHT_ARGUMENTS…]
import { execFileSync } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { failure } from '#shared/problem/failure';
import { prepareEndToEnd } from './build/prepare-e2e';
import { buildPackages } from './package/build-packages';
import { ensureDebianPackages } from './support/debian';
import { INSTALL_TEST_PACKAGES } from './support/debian-packages';
import { runScript } from './support/script';
import { runNode, TOOLS } from './support/tools';

await runScript(async (args) => {
  if (process.platform !== 'linux')
    throw failure('failed', 'These tests unpack the Linux packages, so they need Linux.');
  ensureDebianPackages(INSTALL_TEST_PACKAGES);
  await prepareEndToEnd();
  const packages = await buildPackages(['tar.gz', 'deb']);
  const [archive = '', deb = ''] = ['.tar.gz', '.deb'].map((end) => packages.find((file) => file.endsWith(end)));

  // Outside the checkout, nothing that the package lacks can be found by accident.
  const folder = await mkdtemp(join(tmpdir(), 'dsc-package-'));
  try {
    execFileSync('tar', ['-xzf', archive, '--strip-components=1', '-C', folder]);
    process.env.DSC_TEST_PACKAGED_APP = join(folder, 'dsc-console-app');
    process.env.DSC_TEST_DEB = deb;
    return runNode(...TOOLS.playwright, '--config', 'e2e/install/playwright.config.ts', ...args);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
});
