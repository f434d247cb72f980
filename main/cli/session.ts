import { storageFolders } from '#platform/folders';
import type { Context } from '../engine/context';
import { createContext } from '../engine/create-context';
import { loadSettings } from '../engine/settings/load-settings';
import type { GlobalOptions } from './global-options';
import type { Host } from './host';
import type { Channel } from './output/channel';
import type { Trace } from './output/trace';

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
