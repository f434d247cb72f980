import { spawnSync } from 'node:child_process';
import { inProject, LAUNCHER, ROOT } from './project';

/** A type checker makes much short-lived garbage, and with more room for it spends less time collecting. */
const ROOMY_HEAP = '--max-semi-space-size=64';

/** Each is a Node script with its first arguments, so that no shell or `.cmd` file is involved. */
export const TOOLS = {
  eslint: [ROOMY_HEAP, 'node_modules/eslint/bin/eslint.js'],
  imports: ['scripts/bootstrap.js', 'check-imports'],
  prettier: ['node_modules/prettier/bin/prettier.cjs'],
  tsc: [ROOMY_HEAP, 'node_modules/typescript/bin/tsc'],
  vitest: ['node_modules/vitest/vitest.mjs', 'run'],
  playwright: ['node_modules/@playwright/test/cli.js', 'test'],
  conformance: ['e2e/conformance/run.mjs', '--cli', LAUNCHER, '--skip', inProject('e2e', 'conformance', 'skip.txt')],
} as const;

/** Runs a Node script in the project's folder, on this terminal, and gives its exit code. */
export const runNode = (...args: readonly string[]): number =>
  spawnSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit' }).status ?? 1;
