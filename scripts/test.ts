// npm test [-- CHECK…]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { failure } from '#shared/problem/failure';
import { buildParts } from './build/parts';
import { prepareEndToEnd } from './support/e2e';
import { ROOT } from './support/project';
import { runScript, secondsSince } from './support/script';
import { TOOLS } from './support/tools';

interface Check {
  readonly name: string;
  readonly command: readonly string[];
  readonly prepare?: () => Promise<void>;
}

const buildCommandLine = (): Promise<void> => buildParts(['cli', 'resources']);

/** The slowest come first, so that no core waits at the end. */
const CHECKS: readonly Check[] = [
  { name: 'playwright', command: TOOLS.playwright, prepare: prepareEndToEnd },
  { name: 'eslint', command: [...TOOLS.eslint, '--cache', '--cache-strategy=content', '--max-warnings=0', '.'] },
  { name: 'vitest', command: TOOLS.vitest, prepare: buildCommandLine },
  { name: 'conformance', command: TOOLS.conformance, prepare: buildCommandLine },
  { name: 'tsc', command: [...TOOLS.tsc, '--build', 'tsconfig.json', 'renderer/tsconfig.json'] },
  { name: 'prettier', command: [...TOOLS.prettier, '--check', '--cache', '.'] },
];

function checksNamed(names: readonly string[]): Check[] {
  const known = CHECKS.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw failure('argument', `There is no check '${unknown}'. Choose from: ${known.join(', ')}.`);
  }
  return CHECKS.filter(({ name }) => names.length === 0 || names.includes(name));
}

/** Checks run side by side, so the output of each is held back until it ends. */
async function passes({ name, command }: Check): Promise<boolean> {
  const start = performance.now();
  console.log(`… ${name}`);
  const child = spawn(process.execPath, command, { cwd: ROOT, stdio: ['ignore', 'pipe', 'pipe'] });
  const output: Buffer[] = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk: Buffer) => output.push(chunk));
  await once(child, 'close');
  process.stdout.write(Buffer.concat(output));
  const passed = child.exitCode === 0;
  console.log(passed ? `✓ ${name} (${secondsSince(start)})` : `✗ ${name} failed (${secondsSince(start)})`);
  return passed;
}

await runScript(async (names) => {
  const start = performance.now();
  const queue = checksNamed(names);
  for (const check of queue) await check.prepare?.();

  const failed: string[] = [];
  const work = async (): Promise<void> => {
    for (let check = queue.shift(); check; check = queue.shift()) if (!(await passes(check))) failed.push(check.name);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  console.log(failed.length > 0 ? `\nFailed: ${failed.join(', ')}.` : `\nAll checks passed in ${secondsSince(start)}.`);
  return failed.length > 0 ? 1 : 0;
});
