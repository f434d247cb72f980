import { calls, type AppHandlers } from '#shared/ipc';
import type { Call, Calls, Task } from '#shared/ipc/contract';
import { Failure, failure } from '#shared/problem/failure';
import { readModel } from '#shared/text/read-model';
import type { OpenedPaths } from '../../workspace/files/opened-paths';
import type { Answer } from './responder';

type Answering = (input: unknown, task: Task<unknown>) => unknown;

/** The contract has tied each handler to its input. A name that arrives in a message cannot carry that type along. */
export const handlerOf = (handlers: object, name: string): Answering | undefined =>
  (handlers as Partial<Record<string, Answering>>)[name];

const declared: Calls = calls;

function declarationOf(name: string): Call {
  const declaration = Object.hasOwn(declared, name) ? declared[name] : undefined;
  if (!declaration) throw failure('argument', `There is no call '${name}'.`);
  return declaration;
}

/** The gate that every call from the renderer passes: its name, its arguments, and the paths that it would reach. */
export class Dispatcher {
  #changing = 0;

  constructor(
    private readonly handlers: AppHandlers,
    private readonly askEngine: Answer,
    private readonly opened: OpenedPaths,
  ) {}

  get isChangingMachine(): boolean {
    return this.#changing > 0;
  }

  readonly answer: Answer = async (name, untrusted, task) => {
    const declaration = declarationOf(name);
    const reading = readModel(declaration.input, untrusted);
    if (!reading.ok) throw new Failure('argument', reading.diagnostics);
    const input = reading.model;
    for (const path of declaration.paths?.(input) ?? []) if (path !== undefined) await this.opened.require(path);

    const changes = declaration.changesMachine?.(input) ? 1 : 0;
    this.#changing += changes;
    try {
      const handler = handlerOf(this.handlers, name);
      return await (handler ? handler(input, task) : this.askEngine(name, input, task));
    } finally {
      this.#changing -= changes;
    }
  };
}
