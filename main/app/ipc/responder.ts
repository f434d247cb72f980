import type { CallContext } from '#shared/ipc/contract';
import type { Reply, Request } from '#shared/ipc/messages';
import { asFailure } from '#shared/problem/failure';

export type CallHandler = (name: string, input: unknown, callContext: CallContext<unknown>) => unknown;

/** Soon enough to look live, and small enough that copying a batch never holds up the thread that receives it. */
const BATCH = { milliseconds: 20, items: 200 };

function batching(send: (batch: readonly unknown[]) => void) {
  let batch: unknown[] = [];
  let timer: NodeJS.Timeout | undefined;
  const flush = (): void => {
    clearTimeout(timer);
    timer = undefined;
    if (batch.length > 0) send(batch);
    batch = [];
  };
  const add = (item: unknown): void => {
    if (batch.push(item) >= BATCH.items) flush();
    else timer ??= setTimeout(flush, BATCH.milliseconds);
  };
  return { add, flush };
}

/** The server side of an IPC channel. Every call gets its progress, and then exactly one result or failure. */
export class Responder {
  readonly #running = new Map<number, { readonly controller: AbortController; readonly done: Promise<void> }>();

  constructor(
    private readonly handleCall: CallHandler,
    private readonly send: (reply: Reply) => void,
  ) {}

  receive(request: Request): void {
    const { id } = request;
    if (request.kind === 'cancel') {
      this.#running.get(id)?.controller.abort();
    } else if (!this.#running.has(id)) {
      const controller = new AbortController();
      const done = this.#respond(request, controller.signal).finally(() => this.#running.delete(id));
      this.#running.set(id, { controller, done });
    }
  }

  /** Resolves when every handler has finished. */
  async cancelAll(): Promise<void> {
    const running = [...this.#running.values()];
    for (const { controller } of running) controller.abort();
    await Promise.all(running.map(({ done }) => done));
  }

  async #respond({ id, name, input }: Request & { kind: 'call' }, signal: AbortSignal): Promise<void> {
    const progress = batching((batch) => this.send({ kind: 'progress', id, batch }));
    try {
      const output = await this.handleCall(name, input, { signal, report: progress.add });
      progress.flush();
      this.send({ kind: 'result', id, output });
    } catch (error) {
      const { kind, diagnostics } = asFailure(error);
      progress.flush();
      this.send({ kind: 'failure', id, failure: kind, diagnostics });
    }
  }
}
