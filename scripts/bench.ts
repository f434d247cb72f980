// npm run bench [-- NAME…]
import { readdirSync } from 'node:fs';
import { failure } from '#shared/problem/failure';
import { prepareEndToEnd } from './build/prepare-e2e';
import { ensureDebianPackages } from './support/debian';
import { BENCHMARK_PACKAGES } from './support/debian-packages';
import { ensurePowerShell } from './support/powershell';
import { inProject } from './support/project';
import { runScript } from './support/script';
import { runNode, TOOLS } from './support/tools';

const FOLDER = 'e2e/benchmarks';
const ENDING = '.benchmark.ts';

await runScript(async (names) => {
  const files = readdirSync(inProject(FOLDER)).filter((file) => file.endsWith(ENDING));
  const known = files.map((file) => file.slice(0, -ENDING.length));
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw failure('argument', `There is no benchmark '${unknown}'. Choose from: ${known.join(', ')}.`);
  }
  ensureDebianPackages(BENCHMARK_PACKAGES);
  if (names.length === 0 || names.includes('powershell')) await ensurePowerShell();
  await prepareEndToEnd();
  return runNode(...TOOLS.playwright, `--config=${FOLDER}`, ...names.map((name) => `/${name}${ENDING}`));
});
