import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { LIMITS } from '#shared/limits';
import { failure, type Failure } from '#shared/problem/failure';
import { decodeText } from '#shared/text/encoding';
import { LineReader } from './output';
import { endProcessTree } from './process-tree';
import { startProcess, type Child, type Program } from './start-process';

export interface ProcessRequest extends Program {
  /** Stdin is closed after it, and is never inherited. */
  readonly stdin?: string | Uint8Array;
  readonly signal?: AbortSignal;
  /** 0, the default, is no limit. */
  readonly timeoutSeconds?: number;
  /** Gets each line of stderr that is not blank, as it arrives. */
  readonly onErrorLine?: (line: string, pid: number) => void;
}

export interface ProcessResult {
  /** Null after death by a signal. */
  readonly exitCode: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly stdout: string;
  readonly stderr: string;
  readonly pid: number;
}

/** How long after its exit a process's pipes may stay open, before their holder is taken for a daemon. */
const LINGER_MS = 1000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

const cancelled = (): Failure => failure('cancelled', 'The run was cancelled.');

const timedOut = (executable: string, seconds: number): Failure =>
  failure(
    'failed',
    `'${executable}' timed out after ${seconds} ${seconds === 1 ? 'second' : 'seconds'}, and was ended.`,
    {
      code: 'timeout',
    },
  );

const printedTooMuch = (executable: string): Failure =>
  failure('failed', `'${executable}' printed more than the limit of ${LIMITS.resourceOutputBytes / 2 ** 20} MiB.`, {
    code: 'output-limit',
  });

function collect(stream: Readable, onOverflow: () => void): () => string {
  const chunks: Buffer[] = [];
  let size = 0;
  stream.on('data', (chunk: Buffer) => {
    size += chunk.length;
    if (size > LIMITS.resourceOutputBytes) onOverflow();
    else chunks.push(chunk);
  });
  return () => (size === 0 ? '' : decodeText(Buffer.concat(chunks)).text);
}

/** Waits until the process has ended and its output is read, or gives the reason to stop it. */
function watch(child: Child, request: ProcessRequest): Promise<ProcessResult | Failure> {
  const { executable, signal, timeoutSeconds = 0, onErrorLine } = request;
  const { pid } = child;
  return new Promise((resolve) => {
    let timer: NodeJS.Timeout | undefined;
    const settle = (outcome: ProcessResult | Failure): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', onAbort);
      child.off('exit', onExit).off('close', onClose);
      resolve(outcome);
    };
    const stopWith = (reason: () => Failure) => () => {
      settle(reason());
    };
    const onAbort = stopWith(cancelled);
    const onOverflow = stopWith(() => printedTooMuch(executable));
    const [stdout, stderr] = [collect(child.stdout, onOverflow), collect(child.stderr, onOverflow)];
    const errorLines =
      onErrorLine &&
      new LineReader((line) => {
        onErrorLine(line, pid);
      });
    const onClose = (): void => {
      errorLines?.end();
      settle({ exitCode: child.exitCode, signal: child.signalCode, stdout: stdout(), stderr: stderr(), pid });
    };
    const onExit = (): void => {
      clearTimeout(timer);
      // A busy event loop runs its timers before it reads, so one more turn takes in what is already in the pipes.
      timer = setTimeout(() => setImmediate(onClose), LINGER_MS);
    };

    if (errorLines)
      child.stderr.on('data', (chunk: Buffer) => {
        errorLines.write(chunk);
      });
    child.on('exit', onExit).on('close', onClose);
    if (timeoutSeconds > 0) {
      const onTimeout = stopWith(() => timedOut(executable, timeoutSeconds));
      timer = setTimeout(onTimeout, Math.min(timeoutSeconds * 1000, LONGEST_TIMER_MS));
    }
    signal?.addEventListener('abort', onAbort);
    if (signal?.aborted) onAbort();
  });
}

/** Whatever still holds the pipes may go on writing to them, unheard, and does not keep this program alive. */
function release(child: Child): void {
  child.stdin.destroy();
  child.unref();
  for (const stream of [child.stdout, child.stderr]) {
    if (!stream.destroyed) (stream as Socket).removeAllListeners('data').resume().unref();
  }
}

/**
 * Runs a program to its end, with no shell. Any exit code is a result. It fails when the program cannot start, and when
 * it is cancelled or passes a limit: by then the process and all its descendants have been ended.
 */
export async function runProcess(request: ProcessRequest): Promise<ProcessResult> {
  if (request.signal?.aborted) throw cancelled();
  const child = await startProcess(request);
  // A child is free to leave its input unread.
  child.stdin.on('error', () => undefined);
  if (request.stdin === undefined) child.stdin.destroy();
  else child.stdin.end(request.stdin);
  const outcome = await watch(child, request);
  release(child);
  if (!(outcome instanceof Error)) return outcome;
  await endProcessTree(child.pid, request.env);
  throw outcome;
}
