import { spawnSync } from 'node:child_process';
import type { Folder } from '#testing/folder';
import { LAUNCHER } from '../../../scripts/support/project';
import { isolatedEnvironment } from '../../support/console-app';
import { median } from './figures';

export const DSC_CONSOLE = [process.execPath, LAUNCHER];

/** Runs a program to its end, with the folder as its home. The time is that of the whole process, by the clock. */
export function run(home: Folder, [program, ...args]: readonly string[], env: Record<string, string> = {}) {
  const options = { cwd: home.root, env: { ...isolatedEnvironment(home), ...env }, maxBuffer: Infinity };
  const start = performance.now();
  const { status, error, stdout, stderr } = spawnSync(program, args, options);
  const milliseconds = performance.now() - start;
  if (status !== 0) throw error ?? new Error(`${program} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return { milliseconds, stdout: stdout.toString(), stderr: stderr.toString() };
}

/** Runs `config` with the given arguments, and gives the time with the result for each instance. */
export function runConfig(home: Folder, args: readonly string[], env?: Record<string, string>) {
  const { milliseconds, stdout } = run(home, [...DSC_CONSOLE, 'config', ...args], env);
  return { milliseconds, results: JSON.parse(stdout).results.map(({ result }) => result) };
}

/** The median time of each piece of work. They are interleaved, so that load on the machine affects all alike. */
export function measureInterleaved(rounds: number, ...works: (() => { readonly milliseconds: number })[]) {
  const times = Array.from({ length: rounds }, () => works.map((work) => work().milliseconds));
  return works.map((_, index) => median(times.map((round) => round[index])));
}
