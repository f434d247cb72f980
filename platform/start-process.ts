import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { closeSync } from 'node:fs';
import { Socket } from 'node:net';
import { errorCode, failure } from '#shared/problem/failure';
import { isWindows, withoutOwnSecrets, type Environment } from './environment';
import { takePipes, type Pipes } from './pipes';

export interface Program {
  /** Preferably a full path from `findExecutable`. */
  readonly executable: string;
  readonly args?: readonly string[];
  readonly cwd: string;
  readonly env: Environment;
}

type Streams = Readonly<Record<'stdin' | 'stdout' | 'stderr', Socket>>;

export interface Child extends Streams {
  readonly process: ChildProcess;
  readonly pid: number;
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

const childEnds = ([input, output, errors]: Pipes): number[] => [input.read, output.write, errors.write];

const ourEnds = ([input, output, errors]: Pipes): Streams => ({
  stdin: new Socket({ fd: input.write, readable: false }),
  stdout: new Socket({ fd: output.read, writable: false }),
  stderr: new Socket({ fd: errors.read, writable: false }),
});

/** Starts a program with its three streams piped, such that `endProcessTree` can end it. */
export async function startProcess({ executable, args = [], cwd, env }: Program): Promise<Child> {
  const start = isWindows && !/\.(exe|com)$/i.test(executable) ? await spawnerOfScript(executable, args) : spawn;
  const pipes = await takePipes();
  const stdio = pipes && childEnds(pipes);
  const streams = pipes && ourEnds(pipes);
  try {
    const options = { cwd, env: withoutOwnSecrets(env), stdio, detached: !isWindows, windowsHide: true };
    const started = start(executable, args, options);
    // No PID means that the spawn failed, so throw its error.
    if (started.pid === undefined) throw (await once(started, 'error'))[0];
    const { stdin, stdout, stderr } = streams ?? (started as ChildProcess & Streams);
    return { process: started, pid: started.pid, stdin, stdout, stderr };
  } catch (error) {
    for (const stream of Object.values(streams ?? {})) stream.destroy();
    throw await (await import('./start-failure')).explainStartFailure(executable, cwd, errorCode(error));
  } finally {
    for (const fd of stdio ?? []) closeSync(fd);
  }
}
