// npm run test:conformance [-- --only REGEX]
import { buildParts } from './build/parts';
import { runScript } from './support/script';
import { runNode, TOOLS } from './support/tools';

await runScript(async (args) => {
  await buildParts(['cli', 'resources']);
  return runNode(...TOOLS.conformance, ...args);
});
