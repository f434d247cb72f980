// npm run package [-- TARGET…]
import { relative } from 'node:path';
import { buildPackages } from './package/build-packages';
import { ROOT } from './support/project';
import { runScript } from './support/script';

await runScript(async (targets) => {
  for (const file of await buildPackages(targets)) console.log(relative(ROOT, file));
  return 0;
});
