import pLimit, { type LimitFunction } from 'p-limit';
import { startStopwatch } from '#platform/clock';
import { giveWay } from '#platform/give-way';
import type { BuiltIn } from '#resources/kit/built-in';
import type { Command } from '#shared/manifest/command';
import type { ResourceEntry } from '#shared/manifest/entry';
import { asFailure, failure, Failure } from '#shared/problem/failure';
import { formatJson, JsonError, parseJson } from '#shared/value/json';
import { isMap, type Value } from '#shared/value/value';
import type { Context } from '../context';
import { invokeCommand } from '../process/invoke';
import { perRun } from './per-run';

export type OperationName = 'get' | 'test' | 'set' | 'delete' | 'export' | 'validate' | 'schema';

export interface Invocation {
  readonly operation: OperationName;
  readonly command: Command;
  /** In the form in which it is sent, so it holds no `Secret`. */
  readonly input?: Value;
  readonly whatIf?: boolean;
}

/** What an operation printed. It is read only on demand, since some output is to be ignored whatever it is. */
export interface Output {
  /** The one value, on however many lines. Absent when nothing was printed. */
  whole(): Value | undefined;
  lines(): readonly Value[];
}

/** The way to a resource's code. */
export type Transport = (invocation: Invocation, context: Context) => Promise<Output>;

/** A resource broke the protocol. The output is never quoted: it may hold a secret that is not yet known to be one. */
export const badOutput = (type: string, operation: OperationName, fault: string): Failure =>
  failure('failed', `${type}: the output of ${operation} ${fault}`, { code: 'bad-output' });

function textOutput(text: string, type: string, operation: OperationName): Output {
  const parse = (part: string, where: string): Value => {
    try {
      return parseJson(part);
    } catch (error) {
      throw error instanceof JsonError ? badOutput(type, operation, `is not JSON${where}. ${error.message}`) : error;
    }
  };
  return {
    whole: () => (text.trim() === '' ? undefined : parse(text, '')),
    lines: () => text.split('\n').flatMap((line, at) => (line.trim() ? [parse(line, ` on line ${at + 1}`)] : [])),
  };
}

const adapterQueue = perRun<LimitFunction>();

/** Starts the executables of `owner` for `target`, which is either the owner itself or a type that it adapts. */
export function processTransport(owner: ResourceEntry, target: ResourceEntry): Transport {
  const program = { type: owner.type, directory: owner.directory, exitCodes: owner.manifest?.exitCodes };
  return async ({ operation, command, input, whatIf }, context) => {
    const start = (): Promise<string> => invokeCommand(program, command, { input, whatIf, target }, context);
    // Adapters keep caches on disk that are not safe to share between processes.
    const text = await (owner.kind === 'adapter' ? adapterQueue(context, owner.type, () => pLimit(1))(start) : start());
    return textOutput(text, target.type, operation);
  };
}

/** Calls a built-in module directly, with no process and no text between. */
export function moduleTransport(builtIn: BuiltIn): Transport {
  return async ({ operation, input, whatIf = false }, context) => {
    if (operation === 'validate' || operation === 'schema') throw new TypeError(`A module has no ${operation} call.`);
    await giveWay();
    const elapsed = startStopwatch();
    let values: readonly Value[] = [];
    try {
      values = await builtIn.invoke({ operation, input: isMap(input) ? input : undefined, whatIf }, context);
      return { whole: () => values[0], lines: () => values };
    } catch (error) {
      const { kind, diagnostics, processExitCode } = asFailure(error);
      if (kind === 'cancelled') throw asFailure(error);
      const named = diagnostics.map(({ message, hint, ...rest }) => ({
        ...rest,
        message: context.secrets.redact(message.includes(builtIn.type) ? message : `${builtIn.type}: ${message}`),
        hint: hint && context.secrets.redact(hint),
      }));
      throw new Failure(kind, named, processExitCode);
    } finally {
      context.onExchange?.({
        command: [builtIn.type, operation],
        stdin: input === undefined ? undefined : formatJson(input),
        stdout: values.map((value) => formatJson(value)).join('\n'),
        stderr: '',
        seconds: elapsed(),
      });
    }
  };
}
