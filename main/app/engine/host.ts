import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { isWindows } from '#platform/environment';
import { Caller } from '#shared/ipc/caller';
import { failure } from '#shared/problem/failure';
import type { Answer } from '../ipc/responder';
import { START_ENVIRONMENT } from '../start-environment';
import { WIND_UP_MS, type EngineInput, type EngineSettings, type FromEngine, type ToEngine } from './protocol';

interface Engine {
  readonly child: ChildProcess;
  readonly caller: Caller;
}

/** A message that finds the engine gone is answered by the news of its end. */
const post = (child: ChildProcess, message: ToEngine): void => void child.send(message, () => undefined);

/**
 * Keeps the engine's process. It starts at the first call, and again at the first call after a crash.
 * A thread would not do: on Linux, starting a resource costs in proportion to the size of the process that starts it.
 */
export class EngineHost {
  #engine: Engine | undefined;

  constructor(
    private readonly script: string,
    private readonly settings: () => EngineSettings,
  ) {}

  readonly ask: Answer = (name, input, { signal, report }) => {
    const { caller } = (this.#engine ??= this.#start());
    const onProgress = (batch: readonly unknown[]): void => batch.forEach((item) => report(item));
    return caller.call(name, { input, settings: this.settings() } satisfies EngineInput, { signal, onProgress });
  };

  /** Cancels all work, and waits until the processes that it started have ended. */
  async stop(): Promise<void> {
    const child = this.#engine?.child;
    if (!child) return;
    post(child, { kind: 'stop' });
    await once(child, 'exit', { signal: AbortSignal.timeout(WIND_UP_MS) }).catch(() => child.kill('SIGKILL'));
  }

  #start(): Engine {
    const child = spawn(process.execPath, [this.script], {
      env: { ...START_ENVIRONMENT, ELECTRON_RUN_AS_NODE: '1' },
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      serialization: 'advanced',
      // Ctrl+C in the terminal that opened the console is for the console to answer.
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
