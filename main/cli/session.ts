import { storageFolders } from '#platform/folders';
import type { LogLevel } from '#shared/run/log';
import type { Context } from '../engine/context';
import { createContext } from '../engine/create-context';
import { loadSettings } from '../engine/settings/load-settings';
import type { Host } from './host';
import type { Channel } from './output/channel';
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
  readonly host: Host;
  readonly globals: GlobalOptions;
  /** Only the result goes here. */
  readonly stdout: Channel;
  readonly trace: Trace;
  /** For calls into the engine. Its `log` is the way to say something that may hold a secret. */
  readonly context: Context;
  /** A context serves one run. A command that makes many takes a new one for each, which Ctrl+C ends too. */
  readonly newContext: (signal?: AbortSignal) => Promise<Context>;
}

/** Settles the global options against the environment, the settings and the policy. */
export async function openSession(start: Omit<Session, 'context' | 'newContext'>): Promise<Session> {
  const { host, globals, trace } = start;
  const { env, cwd, programFolder, signal } = host;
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
