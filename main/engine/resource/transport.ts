import pLimit, { type LimitFunction } from 'p-limit';
import type { Command } from '#shared/manifest/command';
import { failure, Failure } from '#shared/problem/failure';
import { JsonError, parseJson } from '#shared/value/json';
import type { Value } from '#shared/value/value';
import type { Context } from '../context';
import { invokeCommand } from '../process/invoke';
import type { Binding } from './binding';
import { perRun } from '../per-run';

export type OperationName = 'get' | 'test' | 'set' | 'delete' | 'export' | 'validate' | 'schema';

export interface ProcessCall {
  readonly operation: OperationName;
  readonly command: Command;
  /** In the form in which it is sent, so it holds no `Secret`. */
  readonly input?: Value;
  readonly whatIf?: boolean;
}

/** An operation's stdout. It is parsed on demand, since some output must be ignored even if it is malformed. */
export interface Output {
  /** Parses the whole output as one value. Undefined if nothing was printed. */
  whole(): Value | undefined;
  lines(): readonly Value[];
}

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

/** Starts one of a resource's commands, or its adapter's. */
export async function callProcess(
  { owner, entry: target }: Binding,
  { operation, command, input, whatIf }: ProcessCall,
  context: Context,
): Promise<Output> {
  const program = { type: owner.type, directory: owner.directory, exitCodes: owner.manifest?.exitCodes };
  const start = (): Promise<string> => invokeCommand(program, command, { input, whatIf, target }, context);
  // Adapters keep caches on disk that are not safe to share between processes.
  const text = await (owner.kind === 'adapter' ? adapterQueue(context, owner.type, () => pLimit(1))(start) : start());
  return textOutput(text, target.type, operation);
}
