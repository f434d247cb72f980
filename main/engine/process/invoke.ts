import { startStopwatch } from '#platform/clock';
import { withVariables } from '#platform/environment';
import { runProcess, type ProcessRequest, type ProcessResult } from '#platform/run-process';
import type { Command } from '#shared/manifest/command';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { failure, Failure } from '#shared/problem/failure';
import { LOG_LEVELS, type LogLevel } from '#shared/run/log';
import { formatJson, tryParseJson } from '#shared/value/json';
import { describeKind, isList, isMap, valueAt, type Value, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import { expandArguments, type ArgumentValues } from './arguments';
import { exitFailure, StderrBuffer, type ExitCodes } from './exit-failure';
import { locateExecutable } from './locate';
import { requireSecurityContext } from './security-context';

const refuse = (subject: string, cause: string): Failure =>
  failure('invalid', `${subject} cannot be passed in an environment variable: ${cause}.`, {
    code: 'env-input',
    hint: "The resource's manifest can take any input with 'input: stdin'.",
  });

const textOf = (value: Value): string => (typeof value === 'string' ? value : formatJson(value));

function variableText(name: string, value: Value): string {
  const subject = `The property '${name}'`;
  if (!/^[^=\0]+$/.test(name)) throw refuse(subject, 'no variable can have that name');
  if (isMap(value)) throw refuse(subject, 'it is an object');
  if (!isList(value)) return textOf(value);
  const unsupported = value.find((item) => !['string', 'number', 'bigint'].includes(typeof item));
  if (unsupported === undefined) return value.map(textOf).join(',');
  throw refuse(subject, `an array may hold only strings and numbers, and this one holds ${describeKind(unsupported)}`);
}

/** The variables for `input: env`: one for each property that is not null. */
function inputVariables(input: Value): Record<string, string> {
  if (!isMap(input)) throw refuse('The input', `it is ${describeKind(input)}, and not an object`);
  const properties = [...input].filter(([, value]) => value !== null);
  return Object.fromEntries(properties.map(([name, value]) => [name, variableText(name, value)]));
}

interface Message {
  readonly level: LogLevel;
  readonly text: string;
}

/** Parses a line that a child DSC engine writes with `--trace-format json`. */
function traceOfEngine(fields: ValueMap): Message | undefined {
  const level = LOG_LEVELS.find((name) => name.toUpperCase() === fields.get('level'));
  const text = valueAt(fields, ['fields', 'message']);
  return level && fields.has('timestamp') && typeof text === 'string' ? { level, text } : undefined;
}

function messageOfResource(fields: ValueMap): Message | undefined {
  const level = LOG_LEVELS.find((name) => fields.has(name));
  if (!level) return undefined;
  const content = fields.get(level) ?? null;
  return { level, text: typeof content === 'string' ? content : formatJson(content) };
}

/** Parses a line of a child's stderr as a log message. Returns `undefined` for plain text. */
function readMessage(line: string): Message | undefined {
  const fields = line.trimStart().startsWith('{') ? tryParseJson(line) : undefined;
  return isMap(fields) ? (traceOfEngine(fields) ?? messageOfResource(fields)) : undefined;
}

/** The resource, adapter or extension whose manifest has the command. */
export interface Owner {
  readonly type: string;
  readonly directory: string;
  readonly exitCodes?: ExitCodes;
}

export interface CommandInput extends Omit<ArgumentValues, 'input'> {
  /** Absent for "no input". It holds no `Secret`: the caller decides in which form secrets are sent. */
  readonly input?: Value;
}

/** Runs the process, and reports it to `onExchange` whether it succeeds or fails. */
async function runObserved(
  request: ProcessRequest & { readonly stdin?: string },
  variables: Record<string, string> | undefined,
  { onExchange }: Context,
) {
  const { executable, args = [], cwd: folder, stdin } = request;
  const elapsed = startStopwatch();
  let result: ProcessResult | undefined;
  try {
    result = await runProcess(request);
    return result;
  } finally {
    onExchange?.({
      command: [executable, ...args],
      folder,
      stdin,
      variables: variables && new Map(Object.entries(variables)),
      stdout: result?.stdout ?? '',
      stderr: result?.stderr ?? '',
      exitCode: result?.exitCode ?? undefined,
      seconds: elapsed(),
    });
  }
}

async function run(owner: Owner, command: Command, commandInput: CommandInput, context: Context): Promise<string> {
  await requireSecurityContext('The operation', command.requireSecurityContext, context);
  const input = commandInput.input === undefined ? undefined : formatJson(commandInput.input);
  const variables =
    command.input === 'env' && commandInput.input !== undefined ? inputVariables(commandInput.input) : undefined;
  const executable = await locateExecutable(command.executable, owner.directory, context);
  // The arguments are left out, as they may hold a secret that is not yet known to be one.
  context.log('debug', `Starting '${executable}' for ${owner.type}.`);

  const stderr = new StderrBuffer();
  const request = {
    executable,
    args: expandArguments(command.args, { ...commandInput, input }),
    cwd: owner.directory,
    env: withVariables(context.env, { DSC_TRACE_LEVEL: context.traceLevel, ...variables }),
    stdin: command.input === 'stdin' ? input : commandInput.vault,
    signal: context.signal,
    timeoutSeconds: context.timeoutSeconds,
    onProcess: context.onProcess,
    onErrorLine(line: string, pid: number) {
      const message = readMessage(line);
      if (!message) stderr.add(line);
      context.log(message?.level ?? 'trace', `PID ${pid}: ${message?.text ?? line}`);
    },
  };
  const result = await runObserved(request, variables, context);
  if (result.exitCode !== 0) throw exitFailure(command.executable, result, stderr.text, owner.exitCodes);
  return result.stdout;
}

/** Runs a command of a manifest, and returns its stdout. A failure names the type, and has known secrets redacted. */
export async function invokeCommand(
  owner: Owner,
  command: Command,
  commandInput: CommandInput,
  context: Context,
): Promise<string> {
  try {
    return await run(owner, command, commandInput, context);
  } catch (error) {
    if (!(error instanceof Failure) || error.kind === 'cancelled') throw error;
    const type = commandInput.target?.type ?? owner.type;
    const subject = type === owner.type ? type : `${type} (through ${owner.type})`;
    const named = (diagnostic: Diagnostic): Diagnostic => ({
      ...diagnostic,
      message: `${subject}: ${context.secrets.redact(diagnostic.message)}`,
      ...(diagnostic.code === 'timeout' && {
        hint: 'If it needs longer, raise the time limit: --timeout on the command line, or Settings in the console.',
      }),
    });
    throw new Failure(error.kind, error.diagnostics.map(named), error.processExitCode);
  }
}
