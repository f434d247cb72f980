import { realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { enlargeThreadPool, exitNow } from '#platform/thread-pool';
import { asFailure, failure } from '#shared/problem/failure';
import { LOG_LEVELS } from '#shared/run/log';
import type { Installation } from './cli-process';
import { rootCommand } from './commands/root';
import { EXIT } from './exit-code';
import { openConsole, opensConsole } from './launch/open-console';
import { OutputWriter } from './output/output-writer';
import { Trace } from './output/trace';
import { commandNamesOf } from './parsing/command';
import { runCli } from './run-cli';

/** How long after a signal the program exits regardless. The engine kills its child processes well before this. */
const STOP_WITHIN_MS = 15_000;

/** How long a cancelled command that has ended may take to leave by itself. */
const EXIT_WITHIN_MS = 1000;

let receivedSignal: NodeJS.Signals | undefined;

const exitAfter = (milliseconds: number): void =>
  void setTimeout(() => exitNow(EXIT.cancelled, receivedSignal), milliseconds).unref();

/** Resources run in process groups of their own, so a signal that ends this program must be passed on to them. */
function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      receivedSignal = name;
      controller.abort();
      exitAfter(STOP_WITHIN_MS);
    });
  }
  return controller.signal;
}

function workingDirectory(): string {
  try {
    return process.cwd();
  } catch {
    throw failure('failed', 'The working directory no longer exists.', { hint: 'Change to a folder that does.' });
  }
}

/** Whether the first argument is a command that an extension adds. A command wins over a file of the same name. */
async function namesCustomCommand(installation: Installation, [word = '']: readonly string[]): Promise<boolean> {
  return /^[\w-]+$/.test(word) && (await import('./custom-commands')).isCustomCommand(rootCommand, word, installation);
}

async function start([, program = '.', ...args]: readonly string[]): Promise<number> {
  const installation = { env: process.env, cwd: workingDirectory(), programFolder: dirname(realpathSync(program)) };
  if (opensConsole(args, commandNamesOf(rootCommand)) && !(await namesCustomCommand(installation, args))) {
    return openConsole(args);
  }
  return runCli({
    args,
    ...installation,
    stdin: () => process.stdin,
    stdout: process.stdout,
    stderr: process.stderr,
    signal: abortOnSignals(),
  });
}

// Reports what fails outside any command: a console that cannot open, a working directory that is gone, or a bug.
process.on('uncaughtException', (error) => {
  const trace = new Trace(new OutputWriter(process.stderr, process.env));
  trace.level = LOG_LEVELS.find((level) => level === process.env.DSC_TRACE_LEVEL?.toLowerCase()) ?? trace.level;
  trace.report(asFailure(error).diagnostics);
  trace.logStack(error);
  process.exit(EXIT.failed);
});

enlargeThreadPool();
void start(process.argv).then((code) => {
  process.exitCode = code;
  if (receivedSignal && code === EXIT.cancelled) exitAfter(EXIT_WITHIN_MS);
});
