import { startStopwatch } from '#platform/clock';
import { withVariables } from '#platform/environment';
import { runProcess, type ProcessRequest, type ProcessResult } from '#platform/run-process';
import type { Command } from '#shared/manifest/command';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { Failure } from '#shared/problem/failure';
import { formatJson } from '#shared/value/json';
import type { Value } from '#shared/value/value';
import type { Context } from '../context';
import { expandArguments, type ArgumentValues } from './arguments';
import { Complaint, exitFailure, type ExitCodes } from './exit-failure';
import { inputVariables } from './input-variables';
import { locateExecutable } from './locate';
import { readMessage } from './message';
import { requireSecurityContext } from './security-context';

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

async function run(owner: Owner, command: Command, call: CommandInput, context: Context): Promise<string> {
  await requireSecurityContext('The operation', command.requireSecurityContext, context);
  const input = call.input === undefined ? undefined : formatJson(call.input);
  const variables = command.input === 'env' && call.input !== undefined ? inputVariables(call.input) : undefined;
  const executable = await locateExecutable(command.executable, owner.directory, context);
  // The arguments are left out, as they may hold a secret that is not yet known to be one.
  context.log('debug', `Starting '${executable}' for ${owner.type}.`);

  const complaint = new Complaint();
  const request = {
    executable,
    args: expandArguments(command.args, { ...call, input }),
    cwd: owner.directory,
    env: withVariables(context.env, { DSC_TRACE_LEVEL: context.traceLevel, ...variables }),
    stdin: command.input === 'stdin' ? input : call.vault,
    signal: context.signal,
    timeoutSeconds: context.timeoutSeconds,
    onProcess: context.onProcess,
    onErrorLine(line: string, pid: number) {
      const message = readMessage(line);
      if (!message) complaint.add(line);
      context.log(message?.level ?? 'trace', `PID ${pid}: ${message?.text ?? line}`);
    },
  };
  const result = await runObserved(request, variables, context);
  if (result.exitCode !== 0) throw exitFailure(command.executable, result, complaint.text, owner.exitCodes);
  return result.stdout;
}

/** Runs a command of a manifest, and returns its stdout. A failure names the type, and has known secrets redacted. */
export async function invokeCommand(
  owner: Owner,
  command: Command,
  call: CommandInput,
  context: Context,
): Promise<string> {
  try {
    return await run(owner, command, call, context);
  } catch (error) {
    if (!(error instanceof Failure) || error.kind === 'cancelled') throw error;
    const type = call.target?.type ?? owner.type;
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
