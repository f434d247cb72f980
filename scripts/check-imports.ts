// npm test -- imports
import { checkImports } from './imports/check';
import { ROOT } from './support/project';
import { runScript } from './support/script';

await runScript(async () => {
  const violations = await checkImports(ROOT);
  for (const { rule, message } of violations) console.error(`[${rule}] ${message}`);
  return violations.length > 0 ? 1 : 0;
});
