// npm run test:system [-- VITEST_ARGUMENTS… | -- --app [PLAYWRIGHT_ARGUMENTS…]]
import { buildParts } from './build/parts';
import { prepareEndToEnd } from './build/prepare-e2e';
import { ensureDebianPackages } from './support/debian';
import { SYSTEM_TEST_PACKAGES } from './support/debian-packages';
import { ensurePowerShell } from './support/powershell';
import { runScript } from './support/script';
import { runNode, TOOLS } from './support/tools';
import { ensureWindowsNode } from './support/windows-node';

async function testEngine(args: readonly string[]): Promise<number> {
  ensureDebianPackages(SYSTEM_TEST_PACKAGES);
  ensureWindowsNode();
  await buildParts(['cli', 'resources']);
  return runNode(...TOOLS.vitest, '--config', 'vitest.system.config.ts', ...args);
}

async function testApp(args: readonly string[]): Promise<number> {
  await prepareEndToEnd();
  return runNode(...TOOLS.playwright, '--config', 'e2e/system/playwright.config.ts', ...args);
}

await runScript(async (args) => {
  const hasPowerShell = await ensurePowerShell();
  if (args[0] === '--app') return testApp(args.slice(1));
  return Math.max(await testEngine(args), args.length === 0 && hasPowerShell ? await testApp([]) : 0);
});
