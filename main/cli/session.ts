import { storageFolders } from '#platform/folders';
import type { LogLevel } from '#shared/run/log';
import type { Context } from '../engine/context';
import { createContext } from '../engine/create-context';
import { loadSettings } from '../engine/settings/load-settings';
import type { CliProcess } from './cli-process';
import type { OutputWriter } from './output/output-writer';
import type { ProgressFormat } from './output/progress';
import type { Trace, TraceFormat } from './output/trace';

/** The values of the options in global-options.ts. */
interface GlobalOptions {
  readonly traceLevel: LogLevel | undefined;
  readonly traceFormat: TraceFormat | undefined;
  readonly progressFormat: ProgressFormat | undefined;
  readonly ignoreSettings: boolean;
  readonly timeoutSeconds: number | undefined;
}

/** What a command works with. */
export interface Session {
  readonly cliProcess: CliProcess;
  readonly globals: GlobalOptions;
  /** Only the result goes here. */
  readonly stdout: OutputWriter;
  readonly trace: Trace;
  /** For calls into the engine. Use its `log` for any message that may hold a secret. */
  readonly context: Context;
  /** A context serves one run, so a command with many runs creates one for each. Ctrl+C aborts these too. */
  readonly newContext: (signal?: AbortSignal) => Promise<Context>;
}

/** Combines the global options with the environment, the settings and the policy. */
export async function openSession(start: Omit<Session, 'context' | 'newContext'>): Promise<Session> {
  const { cliProcess, globals, trace } = start;
  const { env, cwd, programFolder, signal } = cliProcess;
  const { ignoreSettings, traceLevel, traceFormat, timeoutSeconds } = globals;
  const options = { env, cwd, programFolder, signal, ignoreSettings, traceLevel, timeoutSeconds, onLog: trace.log };

  const settings = await loadSettings(options);
  trace.format = (settings.tracingIsPolicy ? undefined : traceFormat) ?? settings.tracing.format;
  const cacheFolder = storageFolders(env).cache;
  const newContext: Session['newContext'] = (own) =>
    createContext({ ...options, settings, cacheFolder, signal: own ? AbortSignal.any([signal, own]) : signal });
  const context = await newContext();
  trace.level = context.traceLevel;
  return { ...start, context, newContext };
}
