// npm run test:e2e [-- PLAYWRIGHT_ARGUMENTS…]
import { prepareEndToEnd } from './build/prepare-e2e';
import { runScript } from './support/script';
import { runNode, TOOLS } from './support/tools';

await runScript(async (args) => {
  await prepareEndToEnd();
  return runNode(...TOOLS.playwright, ...args);
});
