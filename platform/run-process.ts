import type { Readable } from 'node:stream';
import { LIMITS } from '#shared/limits';
import { cancelled, failure, type Failure } from '#shared/problem/failure';
import { decodeText } from '#shared/text/encoding';
import { plural } from '#shared/text/words';
import { isWindows } from './environment';
import { LineReader } from './output';
import { endProcessTree } from './process-tree';
import { startProcess, type Child, type Program } from './start-process';

/** Called when a process starts. The function that it returns is called when the process ends. */
export type OnProcess = (pid: number) => () => void;

export interface ProcessRequest extends Program {
  /** Written to stdin, which is then closed. Stdin is never inherited. */
  readonly stdin?: string | Uint8Array;
  readonly signal?: AbortSignal;
  /** 0, the default, is no limit. */
  readonly timeoutSeconds?: number;
  readonly onProcess?: OnProcess;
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

/** How long to wait for the pipes to close after exit, before assuming that a daemon has inherited them. */
const LINGER_MS = 1000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const timedOut = (executable: string, seconds: number): Failure =>
  failure('failed', `'${executable}' timed out after ${seconds} ${plural(seconds, 'second')}, and was ended.`, {
    code: 'timeout',
  });

export const printedTooMuch = (executable: string, limit: string): Failure =>
  failure('failed', `'${executable}' printed more than the limit of ${limit}.`, { code: 'output-limit' });

/** 0 seconds is no limit. */
export const startTimeLimit = (seconds: number, onTimeout: () => void): NodeJS.Timeout | undefined =>
  seconds > 0 ? setTimeout(onTimeout, Math.min(seconds * 1000, LONGEST_TIMER_MS)) : undefined;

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

/** Resolves when the streams have ended, or after `LINGER_MS` at most. */
async function drained(streams: readonly Readable[]): Promise<void> {
  const open = streams.filter((stream) => !stream.destroyed);
  if (open.length === 0) return;
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([
    Promise.all(open.map((stream) => new Promise((resolve) => stream.once('close', resolve)))),
    // Timers run before I/O, so wait one more event loop iteration to read what is already in the pipes.
    new Promise((resolve) => (timer = setTimeout(() => setImmediate(resolve), LINGER_MS))),
  ]);
  clearTimeout(timer);
}

/** Waits until the process has ended and its output is read, or gives the reason to stop it. */
function watch(child: Child, request: ProcessRequest): Promise<ProcessResult | Failure> {
  const { executable, signal, timeoutSeconds = 0, onErrorLine } = request;
  const { pid } = child;
  return new Promise((resolve) => {
    const settle = (outcome: ProcessResult | Failure): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', onAbort);
      resolve(outcome);
    };
    const onAbort = (): void => settle(cancelled());
    const onOverflow = (): void => settle(printedTooMuch(executable, `${LIMITS.resourceOutputBytes / 2 ** 20} MiB`));
    const onTimeout = (): void => settle(timedOut(executable, timeoutSeconds));
    const timer = startTimeLimit(timeoutSeconds, onTimeout);
    signal?.addEventListener('abort', onAbort);
    if (signal?.aborted) onAbort();

    const [stdout, stderr] = [collect(child.stdout, onOverflow), collect(child.stderr, onOverflow)];
    const errorLines = onErrorLine && new LineReader((line) => onErrorLine(line, pid));
    child.stderr.on('data', (chunk: Buffer) => {
      errorLines?.write(chunk);
      if (errorLines && errorLines.count > LIMITS.resourceErrorLines)
        settle(printedTooMuch(executable, `${LIMITS.resourceErrorLines} lines on stderr`));
    });
    child.process.once('exit', (exitCode, endedBy) => {
      clearTimeout(timer);
      void drained([child.stdout, child.stderr]).then(() => {
        errorLines?.end();
        settle({ exitCode, signal: endedBy, stdout: stdout(), stderr: stderr(), pid });
      });
    });
  });
}

/** Lets go of the pipes, so that a daemon which inherited them can still write but does not keep us alive. */
function release(child: Child): void {
  child.stdin.destroy();
  child.process.removeAllListeners('exit').unref();
  for (const stream of [child.stdout, child.stderr]) {
    if (!stream.destroyed) stream.removeAllListeners('data').resume().unref();
  }
}

/**
 * Runs a program to its end, with no shell. Any exit code is a result. It fails when the program cannot start, and when
 * it is cancelled or passes a limit: by then the process and all its descendants have been ended.
 */
export async function runProcess(request: ProcessRequest): Promise<ProcessResult> {
  if (request.signal?.aborted) throw cancelled();
  const child = await startProcess(request);
  const onEnd = request.onProcess?.(child.pid);
  // Ignore stream errors such as EPIPE: a child need not read its input, and its exit code reports the result.
  for (const stream of [child.stdin, child.stdout, child.stderr]) stream.on('error', () => undefined);
  if (request.stdin === undefined) child.stdin.destroy();
  else child.stdin.write(request.stdin, () => child.stdin.destroy());
  const outcome = await watch(child, request);
  release(child);
  // Do not kill an exited process on Windows, which reuses PIDs at once.
  const isEndable = !isWindows || child.process.exitCode === null;
  if (outcome instanceof Error && isEndable) await endProcessTree(child.pid, request.env);
  onEnd?.();
  if (outcome instanceof Error) throw outcome;
  return outcome;
}
