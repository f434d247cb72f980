// npm run benchmark [-- NAME…]
import { prepareEndToEnd } from './support/e2e';
import { runScript } from './support/script';
import { runNode, TOOLS } from './support/tools';

await runScript(async (names) => {
  await prepareEndToEnd();
  return runNode(...TOOLS.playwright, '--config=e2e/benchmarks', ...names.map((name) => `/${name}.benchmark.ts`));
});
