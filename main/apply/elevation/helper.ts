import type { Socket } from 'node:net';
import { cancelled, failure, Failure } from '#shared/problem/failure';
import type { Context, Environment } from '../../engine/context';
import type { ResourceOperations } from '../../engine/resource/resource';
import type { ResourceCall } from '../../engine/run/resource-call';
import { HelperChannel, type HelperCall, type HelperReply } from './channel';

/** The user's variables that the helper gets: home, PATH, locale, time zone, proxies and non-secret `DSC_*`. */
const PASSED_ON = /^(HOME|USERPROFILE|PATH|LANG|LC_\w+|TZ|\w+_PROXY|DSC_(?!SECRET_|CONSOLE_TOKEN$)\w+)$/i;

const passedOn = (env: Environment): Environment =>
  Object.fromEntries(Object.entries(env).filter(([name]) => PASSED_ON.test(name)));

interface Pending {
  readonly context: Context;
  readonly resolve: (result: unknown) => void;
  readonly reject: (failure: Failure) => void;
}

/** A run's end of the connection to its elevated helper. */
export class Helper {
  readonly #channel: HelperChannel<HelperCall, HelperReply>;
  readonly #pending = new Map<number, Pending>();
  readonly #ready: Promise<void>;
  /** Resolves when the helper has ended, and with it every process that it started. */
  readonly #ended: Promise<Failure>;
  #lastId = 0;

  private constructor(
    private readonly socket: Socket,
    ended: Promise<unknown>,
    context: Context,
  ) {
    const { signal, secrets, onProcess } = context;
    const disconnect = (): void => void socket.end();
    let [onReady, forget] = [(): void => undefined, undefined as (() => void) | undefined];
    this.#ready = new Promise((resolve) => (onReady = resolve));
    this.#channel = new HelperChannel(socket, secrets);
    const closed = this.#channel.listen((reply) => {
      if (reply.kind === 'ready') {
        forget = onProcess?.(reply.pid);
        onReady();
      } else {
        this.#receive(reply);
      }
    });
    signal.addEventListener('abort', disconnect);
    this.#ended = Promise.all([closed, ended]).then(() => {
      signal.removeEventListener('abort', disconnect);
      forget?.();
      const cause = signal.aborted
        ? cancelled()
        : failure('failed', 'The elevated helper ended before its work was done.');
      for (const { reject } of this.#pending.values()) reject(cause);
      return cause;
    });
  }

  /** Nothing is sent before the helper's first message: on Windows others may read a pipe, but cannot write to it. */
  static async over(socket: Socket, ended: Promise<unknown>, context: Context): Promise<Helper> {
    const helper = new Helper(socket, ended, context);
    const cause = await Promise.race([helper.#ready, helper.#ended]);
    if (cause) throw cause;
    return helper;
  }

  /** The operations of the call's resource, run by the helper. */
  operationsFor({ resource: { entry }, catalog }: Pick<ResourceCall, 'resource' | 'catalog'>): ResourceOperations {
    const adapters = entry.manifest ? [] : catalog.resources.filter(({ kind }) => kind === 'adapter');
    const remote =
      <Method extends keyof ResourceOperations>(method: Method) =>
      (argument: Parameters<ResourceOperations[Method]>[0], context: Context) =>
        this.#call({ method, entry, adapters, argument }, context) as ReturnType<ResourceOperations[Method]>;
    return {
      get: remote('get'),
      test: remote('test'),
      plan: remote('plan'),
      apply: remote('apply'),
      export: remote('export'),
    };
  }

  async close(): Promise<void> {
    this.socket.end();
    await this.#ended;
  }

  async #call(call: Omit<HelperCall, 'id' | 'context'>, context: Context): Promise<unknown> {
    if (!this.socket.writable) throw await this.#ended;
    const { env, cwd, traceLevel, timeoutSeconds } = context;
    const id = ++this.#lastId;
    this.#channel.send({ ...call, id, context: { env: passedOn(env), cwd, traceLevel, timeoutSeconds } });
    return new Promise((resolve, reject) => this.#pending.set(id, { context, resolve, reject }));
  }

  #receive(reply: Exclude<HelperReply, { kind: 'ready' }>): void {
    const pending = this.#pending.get(reply.id);
    if (reply.kind === 'message') return pending?.context.log(reply.level, reply.text);
    this.#pending.delete(reply.id);
    if (reply.kind === 'result') pending?.resolve(reply.result);
    else pending?.reject(new Failure(reply.failure, reply.diagnostics, reply.exitCode));
  }
}
