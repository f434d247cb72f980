// npm test [-- CHECK…]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { failure } from '#shared/problem/failure';
import { buildParts } from './build/parts';
import { prepareEndToEnd } from './build/prepare-e2e';
import { ROOT } from './support/project';
import { runScript, secondsSince } from './support/script';
import { TOOLS } from './support/tools';

interface Check {
  readonly name: string;
  readonly command: readonly string[];
  readonly prepare?: () => Promise<void>;
}

const buildCommandLine = (): Promise<void> => buildParts(['cli', 'resources']);

/** The slowest come first, so that no core waits at the end. ESLint needs no set-up, and runs during the others'. */
const CHECKS: readonly Check[] = [
  { name: 'eslint', command: [...TOOLS.eslint, '--cache', '--cache-strategy=content', '--max-warnings=0', '.'] },
  { name: 'playwright', command: TOOLS.playwright, prepare: prepareEndToEnd },
  { name: 'vitest', command: TOOLS.vitest, prepare: buildCommandLine },
  { name: 'conformance', command: TOOLS.conformance, prepare: buildCommandLine },
  { name: 'tsc', command: [...TOOLS.tsc, '--build', 'tsconfig.json', 'renderer/tsconfig.json'] },
  { name: 'imports', command: TOOLS.imports },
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
async function passes({ name, command }: Check, signal: AbortSignal): Promise<boolean> {
  const start = performance.now();
  console.log(`… ${name}`);
  const child = spawn(process.execPath, command, { cwd: ROOT, signal, stdio: ['ignore', 'pipe', 'pipe'] });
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
  const failed: string[] = [];
  const stop = new AbortController();
  let prepared = Promise.resolve();
  const work = async (): Promise<void> => {
    for (let check = queue.shift(); check; check = queue.shift()) {
      // Set-ups take turns, as they build into the same folders.
      if (check.prepare) await (prepared = prepared.then(check.prepare));
      if (!(await passes(check, stop.signal))) failed.push(check.name);
    }
  };
  // A set-up that fails ends the checks that are under way.
  await Promise.all(Array.from({ length: availableParallelism() }, work)).finally(() => stop.abort());
  console.log(failed.length > 0 ? `\nFailed: ${failed.join(', ')}.` : `\nAll checks passed in ${secondsSince(start)}.`);
  return failed.length > 0 ? 1 : 0;
});
