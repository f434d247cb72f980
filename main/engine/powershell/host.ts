// One PowerShell process that runs host.ps1. Its channel is a socket, so nothing that a module prints can disturb it.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { isWindows, withVariables, type Environment } from '#platform/environment';
import { makeTemporaryFolder } from '#platform/make-folder';
import { LineReader } from '#platform/output';
import { endProcessTree } from '#platform/process-tree';
import { printedTooMuch, startTimeLimit, timedOut } from '#platform/run-process';
import { startProcess, type Child } from '#platform/start-process';
import { LIMITS } from '#shared/limits';
import { cancelled, errorDiagnostic, Failure } from '#shared/problem/failure';
import { asMap, type Value, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import { StderrBuffer } from '../process/exit-failure';
import hostScript from './host.ps1?raw';
import { encodeRequest, ReplyReader } from './wire';

// The script comes on stdin, and not in a file that something could change before an elevated host has read it.
const ARGUMENTS = [
  '-NoLogo',
  '-NoProfile',
  '-NonInteractive',
  '-ExecutionPolicy',
  'Bypass',
  '-Command',
  '& ([scriptblock]::Create([Console]::In.ReadToEnd()))',
];
/** How long the last words of a process that has ended may take to arrive. */
const DRAIN_MS = 100;

/** Gets each record that a call writes to one of PowerShell's streams, such as `Warning`. */
export type OnRecord = (stream: string, text: string) => void;

interface PendingRequest {
  readonly context: Context;
  readonly onRecord?: OnRecord;
  readonly stderr: StderrBuffer;
  readonly settle: (outcome: Value | Failure) => void;
}

export class PowerShellHost {
  /** The folders in which it looks for modules. PowerShell adds its own to those of the environment. */
  modulePath = '';
  #socket: Socket | undefined;
  #pending: PendingRequest | undefined;
  #hasEnded = false;
  readonly #killIdle = (): void => {
    if (!this.#pending) this.child.process.kill('SIGKILL');
  };

  private constructor(
    private readonly executable: string,
    private readonly child: Child,
    /** What it was started with. */
    readonly env: Environment,
  ) {
    for (const [stream, isError] of [
      [child.stdout, false],
      [child.stderr, true],
    ] as const) {
      const lines = new LineReader((line) => {
        if (isError) this.#pending?.stderr.add(line);
        this.#pending?.context.log('trace', `PID ${child.pid}: ${line}`);
      });
      stream
        .on('data', (chunk: Buffer) => lines.write(chunk))
        .on('error', () => undefined)
        .unref();
    }
    child.process.once('exit', (code, signal) => this.#onExit(code, signal)).unref();
    process.once('exit', this.#killIdle);
  }

  static async start(executable: string, context: Context): Promise<PowerShellHost> {
    const [name, token] = [`dsc-console-${randomUUID()}`, randomUUID()];
    const folder = isWindows ? undefined : await makeTemporaryFolder('dsc-ps-');
    const server = createServer();
    try {
      const pipe = folder === undefined ? name : join(folder, 's');
      await once(server.listen(isWindows ? `\\\\.\\pipe\\${name}` : pipe), 'listening');
      const env = withVariables(context.env, { DSC_CONSOLE_PIPE: pipe, DSC_CONSOLE_PIPE_TOKEN: token });
      const child = await startProcess({ executable, args: ARGUMENTS, cwd: context.cwd, env });
      context.log('debug', `Started '${executable}' as PID ${child.pid}, for the PowerShell resources of this run.`);
      const host = new PowerShellHost(executable, child, context.env);
      child.stdin.on('error', () => undefined).write(hostScript, () => child.stdin.destroy());
      server.on('connection', (socket) => host.#listenTo(socket, token));
      const modulePath = asMap(await host.#awaitReply(context)).get('modulePath');
      if (typeof modulePath === 'string') host.modulePath = modulePath;
      return host;
    } finally {
      server.close();
      if (folder !== undefined) await rm(folder, { recursive: true, force: true });
    }
  }

  get isAlive(): boolean {
    return !this.#hasEnded;
  }

  /** One at a time. After a failure the host has ended, with all that it started. */
  request(request: ValueMap, context: Context, onRecord?: OnRecord): Promise<Value> {
    this.#socket?.write(encodeRequest(request));
    return this.#awaitReply(context, onRecord);
  }

  /** The host ends by itself once its channel is closed. What a resource has started on purpose stays. */
  close(): void {
    this.#hasEnded = true;
    this.#socket?.destroy();
  }

  async #awaitReply(context: Context, onRecord?: OnRecord): Promise<Value> {
    const { signal, timeoutSeconds, onProcess } = context;
    const onEnd = onProcess?.(this.child.pid);
    const onAbort = (): void => this.#pending?.settle(cancelled());
    const timer = startTimeLimit(timeoutSeconds, () =>
      this.#pending?.settle(timedOut(this.executable, timeoutSeconds)),
    );
    signal.addEventListener('abort', onAbort);
    // Only a host at work keeps this process alive.
    this.child.process.ref();
    const outcome = await new Promise<Value | Failure>((settle) => {
      this.#pending = { context, onRecord, stderr: new StderrBuffer(), settle };
      if (signal.aborted) onAbort();
    });
    clearTimeout(timer);
    signal.removeEventListener('abort', onAbort);
    if (outcome instanceof Failure) {
      // Windows reuses the PID of a process that has ended at once.
      if (!isWindows || !this.#hasEnded) await endProcessTree(this.child.pid, this.env);
      this.close();
    }
    this.#pending = undefined;
    this.child.process.unref();
    onEnd?.();
    if (outcome instanceof Failure) throw outcome;
    return outcome;
  }

  /** Nothing is sent before the token has arrived: on Windows other users can connect to a pipe, and read from it. */
  #listenTo(socket: Socket, token: string): void {
    const reader = new ReplyReader();
    socket.on('error', () => undefined).unref();
    socket.on('data', (chunk: Buffer) => {
      for (const reply of reader.read(chunk).map(asMap)) {
        const [result, stream, text] = [reply.get('result') ?? null, reply.get('stream'), reply.get('text')];
        if (asMap(result).get('token') === token) this.#socket ??= socket;
        if (socket !== this.#socket) socket.destroy();
        else if (typeof stream === 'string' && typeof text === 'string') this.#pending?.onRecord?.(stream, text);
        else if (reply.has('result')) this.#pending?.settle(result);
      }
      if (reader.pendingBytes > LIMITS.resourceOutputBytes) {
        this.#pending?.settle(printedTooMuch(this.executable, `${LIMITS.resourceOutputBytes / 2 ** 20} MiB`));
      }
    });
  }

  #onExit(code: number | null, signal: NodeJS.Signals | null): void {
    const pending = this.#pending;
    this.#hasEnded = true;
    process.off('exit', this.#killIdle);
    if (!pending) return;
    setTimeout(() => {
      const end = code === null ? `was ended by the signal ${signal ?? ''}` : `exited with code ${code}`;
      const { text } = pending.stderr;
      const message = `PowerShell ${end} in the middle of the call${text === '' ? '.' : `: ${text}`}`;
      pending.settle(new Failure('failed', [errorDiagnostic('process-failed', message)], code ?? undefined));
    }, DRAIN_MS);
  }
}
