import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { failure, type Failure } from '#shared/problem/failure';
import { isWindows, withoutOwnSecrets, type Environment } from './environment';

export interface Program {
  /** Best a full path from `findExecutable`. */
  readonly executable: string;
  readonly args?: readonly string[];
  readonly cwd: string;
  readonly env: Environment;
}

export type Child = ChildProcessWithoutNullStreams & { readonly pid: number };

const TOO_LONG = ['its arguments and environment are too long', 'Pass large input on stdin.'] as const;
const CAUSES: Partial<Record<string, readonly [cause: string, hint?: string]>> = {
  ENOENT: [
    'the program, its interpreter or its working folder does not exist',
    "In a script, check the '#!' line, which must not end in a carriage return.",
  ],
  EACCES: ['permission was denied'],
  E2BIG: TOO_LONG,
  ENAMETOOLONG: TOO_LONG,
  ERR_INVALID_ARG_VALUE: ['an argument or a variable holds a NUL character'],
};

// Node's own messages quote arguments, which may hold secrets.
function cannotStart(executable: string, code = 'unknown'): Failure {
  const [cause, hint] = CAUSES[code] ?? [`the system reported the error ${code}`];
  return failure('failed', `'${executable}' could not be started: ${cause}.`, { code: 'cannot-start', hint });
}

/** Only cmd.exe can run a batch file. cross-spawn quotes each argument so that it reaches the file as plain text. */
async function spawnerOfScript(executable: string, args: readonly string[]): Promise<typeof spawn> {
  if (args.some((argument) => /[\r\n]/.test(argument))) {
    throw failure('failed', `'${executable}' could not be started: a batch file cannot be given a line break.`, {
      code: 'cannot-start',
      hint: 'Pass the text on stdin.',
    });
  }
  return (await import('cross-spawn')).default as typeof spawn;
}

/** Starts a program with its three streams piped, such that `endProcessTree` can end it. */
export async function startProcess({ executable, args = [], cwd, env }: Program): Promise<Child> {
  const start = isWindows && !/\.(exe|com)$/i.test(executable) ? await spawnerOfScript(executable, args) : spawn;
  try {
    const child = start(executable, args, {
      cwd,
      env: withoutOwnSecrets(env),
      detached: !isWindows,
      windowsHide: true,
    });
    // Without an id the start has failed, and this rejects with the cause.
    if (child.pid === undefined) await once(child, 'spawn');
    return child as Child;
  } catch (error) {
    throw cannotStart(executable, (error as NodeJS.ErrnoException).code);
  }
}
