// npm run build [-- PART…]
import { buildParts } from './build/parts';
import { runScript } from './support/script';

await runScript(async (parts) => {
  await buildParts(parts);
  return 0;
});
