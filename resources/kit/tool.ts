import { withVariables, type Environment } from '#platform/environment';
import { findExecutable } from '#platform/find-executable';
import { linesOf } from '#platform/output';
import { runProcess, type ProcessResult } from '#platform/run-process';
import { failure } from '#shared/problem/failure';
import type { Host } from './built-in';

const LINES_QUOTED = 20;

export interface ToolOptions {
  /** Variables to add to the host's. */
  readonly env?: Environment;
  readonly cwd?: string;
  readonly stdin?: string | Uint8Array;
}

/** For a program whose messages are parsed. */
export const IN_ENGLISH = { env: { LC_ALL: 'C' } };

const notFound = (name: string): string => `The program '${name}' was not found.`;

/** For the `whyUnavailable` of a provider that needs a program. */
export async function whyMissing(name: string, host: Host): Promise<string | undefined> {
  return (await findExecutable(name, host)) === undefined ? notFound(name) : undefined;
}

/** Runs a program from `PATH`, with no shell. A non-zero exit code does not throw. Output is logged to the trace. */
export async function tryTool(
  name: string,
  args: readonly string[],
  host: Host,
  { env = {}, cwd = host.cwd, stdin }: ToolOptions = {},
): Promise<ProcessResult> {
  const spawnContext = { env: withVariables(host.env, env), cwd };
  const executable = await findExecutable(name, spawnContext);
  if (executable === undefined) {
    throw failure('failed', notFound(name), { hint: 'Check that it is installed, is executable and is on PATH.' });
  }
  const { signal, timeoutSeconds, onProcess } = host;
  const result = await runProcess({ ...spawnContext, executable, args, stdin, signal, timeoutSeconds, onProcess });
  for (const output of [result.stdout, result.stderr]) if (output !== '') host.log('trace', output.trimEnd());
  return result;
}

/** How a program ended, and its last lines of output. Its arguments are left out, since they may hold a secret. */
export function describeEnd(name: string, { exitCode, signal, stdout, stderr }: ProcessResult): string {
  const end = exitCode === null ? `was ended by ${signal ?? 'a signal'}` : `exited with code ${exitCode}`;
  const words = linesOf(stderr.trim() || stdout).slice(-LINES_QUOTED);
  return words.length > 0 ? `'${name}' ${end}: ${words.join('\n')}` : `'${name}' ${end}.`;
}

/** Runs a program that must succeed, and gives its stdout. */
export async function runTool(name: string, args: readonly string[], host: Host, options?: ToolOptions) {
  const result = await tryTool(name, args, host, options);
  if (result.exitCode !== 0) throw failure('failed', describeEnd(name, result));
  return result.stdout;
}
