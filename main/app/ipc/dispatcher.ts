import { calls, type AppHandlers } from '#shared/ipc';
import type { CallContext, IpcCall, IpcCalls } from '#shared/ipc/contract';
import { failure, Failure } from '#shared/problem/failure';
import { readModel } from '#shared/text/read-model';
import type { OpenedPaths } from '../../workspace/files/opened-paths';
import type { CallHandler } from './responder';

type Handler = (input: unknown, callContext: CallContext<unknown>) => unknown;

/** Finds a handler by the name in a message. The cast is safe, as the input is validated against the same contract. */
export const handlerOf = (handlers: object, name: string): Handler | undefined =>
  (handlers as Partial<Record<string, Handler>>)[name];

const declared: IpcCalls = calls;

function declarationOf(name: string): IpcCall {
  const declaration = Object.hasOwn(declared, name) ? declared[name] : undefined;
  if (!declaration) throw failure('argument', `There is no call '${name}'.`);
  return declaration;
}

/** Validates each call from the renderer (its name, its arguments and the paths that it uses), and routes it. */
export class Dispatcher {
  #changing = 0;

  constructor(
    private readonly handlers: AppHandlers,
    private readonly callEngine: CallHandler,
    private readonly opened: OpenedPaths,
  ) {}

  get isChangingMachine(): boolean {
    return this.#changing > 0;
  }

  readonly handleCall: CallHandler = async (name, untrusted, callContext) => {
    const declaration = declarationOf(name);
    const reading = readModel(declaration.input, untrusted);
    if (!reading.ok) throw new Failure('argument', reading.diagnostics);
    const input = reading.model;
    for (const path of declaration.paths?.(input) ?? []) if (path !== undefined) await this.opened.require(path);

    const changes = declaration.changesMachine?.(input) ? 1 : 0;
    this.#changing += changes;
    try {
      const handler = handlerOf(this.handlers, name);
      return await (handler ? handler(input, callContext) : this.callEngine(name, input, callContext));
    } finally {
      this.#changing -= changes;
    }
  };
}
