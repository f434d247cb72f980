import { fstatSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { asFailure, failure } from '#shared/problem/failure';
import { rootCommand } from './commands/root';
import { EXIT } from './exit-code';
import type { Installation, Outlet } from './host';
import { openConsole, opensConsole } from './launch/open-console';
import { Channel } from './output/channel';
import { Trace } from './output/trace';
import { commandNamesOf } from './parsing/command';
import { runCli } from './run-cli';

/** Ample time for the engine to end its processes, by force if need be. */
const STOP_WITHIN_MS = 15_000;

/** Resources run in process groups of their own, so a signal that ends this program must be passed on to them. */
function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(name, () => {
      controller.abort();
      setTimeout(() => process.exit(EXIT.cancelled), STOP_WITHIN_MS).unref();
    });
  }
  return controller.signal;
}

/** A terminal, and anything on Windows, needs Node's stream to find out what it is and how to encode for it. */
function outletOf(name: 'stdout' | 'stderr', descriptor: number): Outlet {
  const stream = (): NodeJS.WriteStream => process[name];
  return process.platform === 'win32' || fstatSync(descriptor).isCharacterDevice()
    ? { stream }
    : { stream, descriptor };
}

function workingDirectory(): string {
  try {
    return process.cwd();
  } catch {
    throw failure('failed', 'The working directory no longer exists.', { hint: 'Change to a folder that does.' });
  }
}

/** A command wins over a file of the same name, and so does one that an extension adds. */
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
    stdout: outletOf('stdout', 1),
    stderr: outletOf('stderr', 2),
    signal: abortOnSignals(),
  });
}

// For what fails outside any command: a console that cannot open, a working directory that is gone, or a bug.
process.on('uncaughtException', (error) => {
  new Trace(new Channel({ stream: () => process.stderr }, process.env)).report(asFailure(error).diagnostics);
  process.exit(EXIT.failed);
});

void start(process.argv).then((code) => {
  process.exitCode = code;
  // Once all else is done, Node would spend a millisecond or more on taking its heap apart.
  process.once('exit', () => process.exit());
});
