import { setMaxListeners } from 'node:events';
import { variableOf, withVariables } from '#platform/environment';
import { DEFAULT_TIMEOUT_SECONDS } from '#shared/limits';
import type { AdapterChoice } from '#shared/manifest/powershell';
import { isShown, LOG_LEVELS, type Log, type LogLevel } from '#shared/run/log';
import { KnownSecrets } from '#shared/value/known-secrets';
import type { Context } from './context';
import { ADAPTER_CHOICE } from './powershell/own-types';
import { IGNORE_SETTINGS, loadSettings, type Settings, type SettingsOptions } from './settings/load-settings';
import { searchPathsOf } from './settings/search-paths';

export interface ContextOptions extends SettingsOptions {
  readonly cwd: string;
  readonly signal?: AbortSignal;
  /** Gets the messages at or above the level in force, with secrets redacted. */
  readonly onLog: Log;
  /** What the user asked for. A policy overrules it. */
  readonly traceLevel?: LogLevel;
  readonly timeoutSeconds?: number;
  /** Searched first, such as a workspace's own resources, unless the search is restricted. */
  readonly extraSearchFolders?: readonly string[];
  readonly cacheFolder?: string;
  /** Takes the place of the settings file's choice. The variable overrules both. */
  readonly powerShellAdapter?: AdapterChoice;
  /** For a caller that has loaded them already. */
  readonly settings?: Settings;
}

function levelInForce(
  { env, traceLevel }: ContextOptions,
  { tracing, tracingIsPolicy }: Settings,
): { level: LogLevel; warning?: string } {
  if (traceLevel && !tracingIsPolicy) return { level: traceLevel };
  const named = tracing.allowOverride ? variableOf(env, 'DSC_TRACE_LEVEL') : undefined;
  if (named === undefined) return { level: tracing.level };
  const level = LOG_LEVELS.find((known) => known === named.toLowerCase());
  if (level) return { level };
  return {
    level: 'warn',
    warning: `DSC_TRACE_LEVEL is '${named}', which is none of ${LOG_LEVELS.join(', ')}. The level is warn.`,
  };
}

/** Joins what the caller asks for, the environment, the settings and the policy into what the engine works with. */
export async function createContext(options: ContextOptions): Promise<Context> {
  const settings = options.settings ?? (await loadSettings(options));
  const { level: traceLevel, warning } = levelInForce(options, settings);
  const secrets = new KnownSecrets();
  const log: Log = (level, text) => {
    if (isShown(level, traceLevel)) options.onLog(level, secrets.redact(text));
  };
  for (const text of [...settings.warnings, ...(warning === undefined ? [] : [warning])]) log('warn', text);

  const { signal = new AbortController().signal } = options;
  // Each running process listens, and Node takes more than ten listeners for a leak.
  setMaxListeners(0, signal);

  const { env, searchFolders } = searchPathsOf(options, settings.resourcePath);
  const adapter = env[ADAPTER_CHOICE] ?? options.powerShellAdapter ?? settings.powerShell?.adapter;
  return {
    env: withVariables(env, {
      ...(options.ignoreSettings && { [IGNORE_SETTINGS]: '1' }),
      ...(adapter !== undefined && { [ADAPTER_CHOICE]: adapter }),
    }),
    cwd: options.cwd,
    signal,
    log,
    traceLevel,
    secrets,
    timeoutSeconds: options.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS,
    programFolder: options.programFolder,
    searchFolders,
    cacheFolder: options.cacheFolder,
  };
}
