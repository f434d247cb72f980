// npm run screenshots [-- FEATURE…]
import { prepareEndToEnd } from './build/prepare-e2e';
import { ensurePowerShell } from './support/powershell';
import { runScript } from './support/script';
import { runNode, TOOLS } from './support/tools';

await runScript(async (features) => {
  if (features.length === 0 || features.includes('powershell')) await ensurePowerShell();
  await prepareEndToEnd();
  return runNode(...TOOLS.playwright, '--config=e2e/screenshots', ...features.map((name) => `/${name}.scenes.ts`));
});
