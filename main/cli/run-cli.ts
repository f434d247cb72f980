import { asFailure } from '#shared/problem/failure';
import { redactDiagnostic } from '#shared/run/redact';
import type { CliProcess } from './cli-process';
import { rootCommand } from './commands/root';
import { EXIT, exitCodeOf } from './exit-code';
import { globalOptions } from './global-options';
import { OutputWriter } from './output/output-writer';
import { Trace } from './output/trace';
import { readOptions } from './parsing/options';
import { parseCommandLine } from './parsing/parse';
import { splitAtUnknownCommand } from './parsing/unknown-command';
import type { Session } from './session';

/** The whole command line, from arguments to exit code. It never throws. */
export async function runCli(cliProcess: CliProcess): Promise<number> {
  const stdout = new OutputWriter(cliProcess.stdout, cliProcess.env);
  const stderr = new OutputWriter(cliProcess.stderr, cliProcess.env);
  const trace = new Trace(stderr);
  let session: Session | undefined;
  try {
    const unknown = splitAtUnknownCommand(rootCommand, cliProcess.args);
    let invocation = await parseCommandLine(rootCommand, unknown?.head ?? cliProcess.args, stdout);
    const globals = readOptions(globalOptions, invocation.given);
    trace.format = globals.traceFormat ?? 'default';
    const open = async (): Promise<Session> =>
      (await import('./session')).openSession({ cliProcess, globals, stdout, trace });
    // Search for extensions only for an unknown command or for the help, as they can add commands.
    if (unknown) {
      session = await open();
      invocation = await (await import('./custom-commands')).parseWithCustomCommands(rootCommand, unknown, session);
    }
    if (invocation.kind === 'wrongUsage') throw invocation.failure;
    if (invocation.kind === 'text') {
      await (invocation.wasAskedFor ? stdout : stderr).write(invocation.text);
      return invocation.wasAskedFor ? EXIT.success : EXIT.failed;
    }
    session ??= await open();
    return (await invocation.action(session)) ?? (cliProcess.signal.aborted ? EXIT.cancelled : EXIT.success);
  } catch (error) {
    const failure = asFailure(error);
    const secrets = session?.context.secrets;
    trace.report(failure.diagnostics.map((cause) => (secrets ? redactDiagnostic(cause, secrets) : cause)));
    trace.logStack(error);
    return cliProcess.signal.aborted ? EXIT.cancelled : exitCodeOf(failure);
  }
}
