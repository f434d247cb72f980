import { Failure } from '../problem/failure';
import type { CallOptions, Client, IpcCalls } from './contract';
import type { Reply, Request } from './messages';

interface PendingCall extends CallOptions<unknown> {
  readonly resolve: (output: unknown) => void;
  readonly reject: (failure: Failure) => void;
}

/** The client side of a channel: it gives each call an id, and matches replies to calls. */
export class Caller {
  readonly #pending = new Map<number, PendingCall>();
  #lastId = 0;

  constructor(private readonly send: (request: Request) => void) {}

  async call(name: string, input: unknown, { signal, onProgress }: CallOptions<unknown> = {}): Promise<unknown> {
    const id = ++this.#lastId;
    const cancel = (): void => {
      this.send({ kind: 'cancel', id });
    };
    try {
      return await new Promise((resolve, reject) => {
        this.#pending.set(id, { resolve, reject, onProgress });
        this.send({ kind: 'call', id, name, input });
        if (signal?.aborted) cancel();
        else signal?.addEventListener('abort', cancel);
      });
    } finally {
      signal?.removeEventListener('abort', cancel);
      this.#pending.delete(id);
    }
  }

  receive(reply: Reply): void {
    const pending = this.#pending.get(reply.id);
    if (reply.kind === 'progress') pending?.onProgress?.(reply.batch);
    else if (reply.kind === 'result') pending?.resolve(reply.output);
    else pending?.reject(new Failure(reply.failure, reply.diagnostics));
  }

  /** Rejects every pending call. Use it when the other process is gone. */
  failAll(failure: Failure): void {
    for (const { reject } of this.#pending.values()) reject(failure);
  }
}

/** A typed function for each of the calls. */
export function clientOf<All extends IpcCalls>(calls: All, caller: Pick<Caller, 'call'>): Client<All> {
  const entries = Object.keys(calls).map((name) => [
    name,
    (input: unknown, options?: CallOptions<unknown>) => caller.call(name, input, options),
  ]);
  return Object.fromEntries(entries) as Client<All>;
}
