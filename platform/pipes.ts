import { spawn } from 'node:child_process';
import { closeSync, constants, openSync, readSync, statSync } from 'node:fs';
import { Socket } from 'node:net';

// Node gives a child sockets for its streams, and Linux cannot open a socket by name. So `cat /dev/stdin` and
// `echo >/dev/stderr`, which scripts are full of, would fail. Node cannot make a pipe, but a shell makes one for each
// here-document, and /proc lets us open both of its ends. The shell sees nothing of the child or of its data.

export interface Pipe {
  readonly read: number;
  readonly write: number;
}

/** Pipes for stdin, stdout and stderr. The caller must close them. */
export type Pipes = readonly [Pipe, Pipe, Pipe];

/** Creates three pipes, prints a line to signal that they are ready, and waits for a line before the next three. */
const SCRIPT = 'while exec 3<<E 4<<E 5<<E\n\nE\n\nE\n\nE\necho && read -r _; do :; done';
const IDLE_MS = 1000;

function openPipes(pid: number): Pipes {
  const opened: number[] = [];
  const open = (path: string, flags: number): number => {
    const fd = openSync(path, flags);
    opened.push(fd);
    return fd;
  };
  const pipeAt = (fd: number): Pipe => {
    const path = `/proc/${pid}/fd/${fd}`;
    if (!statSync(path).isFIFO()) throw new Error('This shell keeps here-documents in files.');
    const pipe = { write: open(path, constants.O_WRONLY), read: open(path, constants.O_RDONLY) };
    // Drain the here-document's own empty line from the pipe.
    readSync(pipe.read, Buffer.alloc(1));
    return pipe;
  };
  try {
    return [pipeAt(3), pipeAt(4), pipeAt(5)];
  } catch (error) {
    for (const fd of opened) closeSync(fd);
    throw error;
  }
}

/** One shell serves a whole burst of children, and has the next pipes ready while the last child runs. */
class PipeMaker {
  readonly #shell = spawn('/bin/sh', ['-c', SCRIPT], {
    cwd: '/',
    env: {},
    stdio: ['pipe', 'pipe', 'ignore'],
    detached: true,
  });
  readonly #waiting: ((pipes: Pipes | undefined) => void)[] = [];
  readonly #idle = setTimeout(() => (this.#waiting.length > 0 ? this.#idle.refresh() : this.#stop()), IDLE_MS).unref();
  #isReady = false;
  isStopped = false;

  constructor() {
    this.#shell.on('error', this.#stop).on('exit', this.#stop);
    this.#shell.stdin.on('error', this.#stop);
    this.#shell.stdout.on('data', () => {
      this.#isReady = true;
      this.#serve();
    });
    process.once('beforeExit', this.#stop);
  }

  take(): Promise<Pipes | undefined> {
    return new Promise((resolve) => {
      this.#waiting.push(resolve);
      this.#idle.refresh();
      this.#serve();
    });
  }

  #serve(): void {
    if (this.#isReady && this.#waiting.length > 0) {
      try {
        const pipes = openPipes(this.#shell.pid ?? 0);
        this.#waiting.shift()?.(pipes);
        this.#isReady = false;
        this.#shell.stdin.write('\n');
      } catch {
        this.#stop();
      }
    }
    const hold = this.isStopped || this.#waiting.length > 0 ? 'ref' : 'unref';
    this.#shell[hold]();
    if (this.#shell.stdout instanceof Socket) this.#shell.stdout[hold]();
  }

  /** Stops the shell and reaps it, so that it does not stay a zombie where there is no init process. */
  readonly #stop = (): void => {
    this.isStopped = true;
    clearTimeout(this.#idle);
    process.off('beforeExit', this.#stop);
    for (const resolve of this.#waiting.splice(0)) resolve(undefined);
    this.#shell.stdin.destroy();
    this.#shell.ref();
  };
}

let maker: PipeMaker | undefined;
let isAvailable = process.platform === 'linux';

/** Real pipes for a child's streams. Undefined outside Linux, where they are not needed, or if creating them fails. */
export async function takePipes(): Promise<Pipes | undefined> {
  if (!isAvailable) return undefined;
  try {
    if (!maker || maker.isStopped) maker = new PipeMaker();
  } catch {
    return undefined;
  }
  const pipes = await maker.take();
  if (!pipes) isAvailable = false;
  return pipes;
}
