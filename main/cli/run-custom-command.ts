import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import spawn from 'cross-spawn';
import { withoutOwnSecrets, withVariables } from '#platform/environment';
import { endProcessTree } from '#platform/process-tree';
import type { Command } from '#shared/manifest/command';
import type { ExtensionEntry } from '#shared/manifest/entry';
import { asFailure, failure } from '#shared/problem/failure';
import { warnIfDeprecated } from '../engine/extensions/invoke-extension';
import { expandArguments } from '../engine/process/arguments';
import { locateExecutable } from '../engine/process/locate';
import type { Session } from './session';

/** The command starts in the user's folder, so a script that its manifest names needs its full path. */
async function resolveIfFile(argument: string, directory: string): Promise<string> {
  const path = resolve(directory, argument);
  const isFile = /[./\\]/.test(argument) && (await stat(path).catch(() => undefined))?.isFile();
  return isFile ? path : argument;
}

/** The child inherits a stream's file descriptor if there is one, so that it can still detect a terminal. */
const stdioFor = (stream: object): number | 'pipe' =>
  'fd' in stream && typeof stream.fd === 'number' ? stream.fd : 'pipe';

async function start(command: Command, directory: string, given: readonly string[], { cliProcess, context }: Session) {
  const executable = await locateExecutable(command.executable, directory, context);
  const own = await Promise.all(expandArguments(command.args, {}).map((item) => resolveIfFile(item, directory)));
  const variables = { DSC_TRACE_LEVEL: context.traceLevel, DSC_EXTENSION_ROOT: directory };
  const [stdin, stdout, stderr] = [cliProcess.stdin(), cliProcess.stdout, cliProcess.stderr];
  const child = spawn(executable, [...own, ...given], {
    cwd: context.cwd,
    env: withoutOwnSecrets(withVariables(context.env, variables)),
    stdio: [stdin, stdout, stderr].map(stdioFor),
  });
  if (child.stdin) stdin.pipe(child.stdin.on('error', () => undefined));
  child.stdout?.pipe(stdout, { end: false });
  child.stderr?.pipe(stderr, { end: false });
  return child;
}

async function run(command: Command, directory: string, given: readonly string[], session: Session): Promise<number> {
  const { signal, env } = session.context;
  // The command may be interactive, so it has no time limit unless `--timeout` is given.
  const { timeoutSeconds = 0 } = session.globals;
  const limit =
    timeoutSeconds > 0 ? [AbortSignal.timeout(Math.min(Math.ceil(timeoutSeconds * 1000), 2 ** 31 - 1))] : [];
  const stop = AbortSignal.any([signal, ...limit]);
  const child = await start(command, directory, given, session);
  try {
    await once(child, 'close', { signal: stop });
  } catch (error) {
    if (child.pid !== undefined) await endProcessTree(child.pid, env);
    if (!limit[0]?.aborted) throw error;
    throw failure('failed', `'${command.executable}' timed out after ${timeoutSeconds} s, and was ended.`);
  }
  if (child.exitCode !== null) return child.exitCode;
  throw failure('failed', `'${command.executable}' was ended by the signal ${child.signalCode ?? ''}.`);
}

/** Runs an extension's custom command on this program's streams, and returns its exit code. */
export async function runCustomCommand(
  extension: ExtensionEntry,
  given: readonly string[],
  session: Session,
): Promise<number> {
  const { type, directory, manifest } = extension;
  if (!manifest.customCommand) throw new TypeError(`${type} adds no command.`);
  warnIfDeprecated(extension, session.context);
  return run(manifest.customCommand, directory, given, session).catch((error: unknown) => {
    const { kind, message } = asFailure(error);
    throw failure(kind, `${type}: ${message}`);
  });
}
