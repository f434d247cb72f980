import { userInfo } from 'node:os';
import { basename } from 'node:path';
import { Failure } from '#shared/problem/failure';
import { isWindows, type Environment } from './environment';
import type { SpawnContext } from './find-executable';
import { runProcess } from './run-process';

// Shell start-up files may print text, so a marker shows where the variables begin.
const MARKER = 'DSC-CONSOLE-ENVIRONMENT';
const TIME_LIMIT_SECONDS = 10;
/** Variables to drop: they describe the shell that we started, not the user's setup. */
const SHELL_STATE = new Set(['_', 'OLDPWD', 'PWD', 'SHLVL']);

function variablesIn(output: string): Environment {
  const [, listing = ''] = output.split(`${MARKER}\n`);
  // The last piece is whatever the shell printed on its way out.
  const assignments = listing.split('\0').slice(0, -1);
  const pairs = assignments.map((assignment): [string, string] => {
    const [name = '', value = ''] = assignment.split(/=(.*)/s);
    return [name, value];
  });
  return Object.fromEntries(pairs.filter(([name]) => !SHELL_STATE.has(name)));
}

/**
 * The environment of the user's login shell. An app started from a desktop icon runs without its start-up files, and so
 * without much of `PATH`. Where the shell fails or hangs, the environment stays as it is.
 */
export async function loginShellEnvironment({ env, cwd }: SpawnContext): Promise<Environment> {
  if (isWindows) return env;
  const executable = env.SHELL ?? userInfo().shell ?? '/bin/sh';
  // The C shells take -l only as their sole argument.
  const flags = basename(executable).endsWith('csh') ? ['-i'] : ['-i', '-l'];
  const args = [...flags, '-c', `echo ${MARKER}; /usr/bin/env -0`];
  try {
    const { stdout } = await runProcess({ executable, args, env, cwd, timeoutSeconds: TIME_LIMIT_SECONDS });
    return { ...env, ...variablesIn(stdout) };
  } catch (error) {
    if (error instanceof Failure) return env;
    throw error;
  }
}
