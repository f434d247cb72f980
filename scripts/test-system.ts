// npm run test:system [-- VITEST_ARGUMENTS…]
import { buildParts } from './build/parts';
import { ensureDebianPackages } from './support/debian';
import { SYSTEM_TEST_PACKAGES } from './support/debian-packages';
import { runScript } from './support/script';
import { runNode, TOOLS } from './support/tools';
import { ensureWindowsNode } from './support/windows-node';

await runScript(async (args) => {
  ensureDebianPackages(SYSTEM_TEST_PACKAGES);
  ensureWindowsNode();
  await buildParts(['cli', 'resources']);
  return runNode(...TOOLS.vitest, '--config', 'vitest.system.config.ts', ...args);
});
