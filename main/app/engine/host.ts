import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { Caller } from '#shared/ipc/caller';
import type { Reply } from '#shared/ipc/messages';
import { failure, messageOf } from '#shared/problem/failure';
import type { Answer } from '../ipc/responder';
import { START_ENVIRONMENT } from '../start-environment';
import type { EngineInput, EngineSettings, ToEngine } from './protocol';

/** Longer than the engine gives a resource to end before it kills it. */
const STOP_MILLISECONDS = 15_000;

interface Thread {
  readonly worker: Worker;
  readonly caller: Caller;
}

/** Keeps the engine's thread. It starts at the first call, and again at the first call after a crash. */
export class EngineHost {
  #thread: Thread | undefined;

  constructor(
    private readonly script: string,
    private readonly settings: () => EngineSettings,
  ) {}

  readonly ask: Answer = (name, input, { signal, report }) => {
    const { caller } = (this.#thread ??= this.#start());
    const onProgress = (batch: readonly unknown[]): void => batch.forEach((item) => report(item));
    return caller.call(name, { input, settings: this.settings() } satisfies EngineInput, { signal, onProgress });
  };

  /** Cancels all work, and waits until the processes that it started have ended. */
  async stop(): Promise<void> {
    const worker = this.#thread?.worker;
    if (!worker) return;
    worker.postMessage({ kind: 'stop' } satisfies ToEngine);
    await once(worker, 'exit', { signal: AbortSignal.timeout(STOP_MILLISECONDS) }).catch(() => worker.terminate());
  }

  #start(): Thread {
    // The engine hands the pipes of its children to sockets, which close them without the tracking knowing of it.
    const worker = new Worker(this.script, { trackUnmanagedFds: false, env: START_ENVIRONMENT });
    const caller = new Caller((request) => worker.postMessage(request));
    let cause = '';
    worker.on('message', (reply: Reply) => caller.receive(reply));
    worker.on('error', (error) => {
      console.error(error);
      cause = `: ${messageOf(error).replace(/\.$/, '')}`;
    });
    worker.on('exit', () => {
      this.#thread = undefined;
      const hint = 'It starts again by itself. If an apply was under way, test to see how far it got.';
      caller.failAll(failure('failed', `The engine stopped unexpectedly${cause}.`, { code: 'engine-crash', hint }));
    });
    return { worker, caller };
  }
}
