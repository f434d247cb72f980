import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { isWindows } from '#platform/environment';
import { LARGE_THREAD_POOL } from '#platform/thread-pool';
import { Caller } from '#shared/ipc/caller';
import { failure } from '#shared/problem/failure';
import type { CallHandler } from '../ipc/responder';
import { START_ENVIRONMENT } from '../start-environment';
import { SHUTDOWN_TIMEOUT_MS, type EngineInput, type EngineSettings, type FromEngine, type ToEngine } from './protocol';

interface RunningEngine {
  readonly child: ChildProcess;
  readonly caller: Caller;
}

/** Errors of sending are ignored: if the engine has exited, its `close` event fails the pending calls. */
const post = (child: ChildProcess, message: ToEngine): void => void child.send(message, () => undefined);

/**
 * Manages the engine's child process. It starts at the first call, and again at the first call after a crash.
 * It is a process and not a thread because, on Linux, spawning takes longer the larger the parent process is.
 */
export class EngineProcess {
  #engine: RunningEngine | undefined;

  constructor(
    private readonly script: string,
    private readonly settings: () => EngineSettings,
  ) {}

  readonly call: CallHandler = (name, input, { signal, report }) => {
    const { caller } = (this.#engine ??= this.#start());
    const onProgress = (batch: readonly unknown[]): void => batch.forEach((item) => report(item));
    return caller.call(name, { input, settings: this.settings() } satisfies EngineInput, { signal, onProgress });
  };

  /** Cancels all work, and waits until the processes that it started have ended. */
  async stop(): Promise<void> {
    const child = this.#engine?.child;
    if (!child) return;
    post(child, { kind: 'stop' });
    await once(child, 'exit', { signal: AbortSignal.timeout(SHUTDOWN_TIMEOUT_MS) }).catch(() => child.kill('SIGKILL'));
  }

  #start(): RunningEngine {
    const child = spawn(process.execPath, [this.script], {
      env: { ...START_ENVIRONMENT, ...LARGE_THREAD_POOL, ELECTRON_RUN_AS_NODE: '1' },
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      serialization: 'advanced',
      // Keep Ctrl+C in the console's terminal from reaching the engine: the console decides when to stop it.
      detached: !isWindows,
      windowsHide: true,
    });
    const caller = new Caller((request) => post(child, request));
    let crash: string | undefined;
    const onEnd = (cause: string): void => {
      if (this.#engine?.child === child) this.#engine = undefined;
      const message = `The engine stopped unexpectedly: ${cause.replace(/\.$/, '')}.`;
      const hint = 'It starts again by itself. If an apply was under way, test to see how far it got.';
      caller.failAll(failure('failed', message, { code: 'engine-crash', hint }));
    };
    child.on('message', (message: FromEngine) => {
      if (message.kind === 'crash') crash = message.cause;
      else caller.receive(message);
    });
    child.on('error', ({ message }) => onEnd(message));
    child.on('close', (code, signal) =>
      onEnd(crash ?? (signal ? `it was ended by ${signal}` : `its exit code was ${code}`)),
    );
    return { child, caller };
  }
}
