import type { Environment } from '#platform/environment';
import type { OnProcess } from '#platform/run-process';
import type { Exchange } from '#shared/run/exchange';
import type { Log, LogLevel } from '#shared/run/log';
import type { KnownSecrets } from '#shared/value/known-secrets';

export type { Environment };

/**
 * What the engine is given in place of global state, so that runs in one process never see each other.
 * A run or an instance narrows it by spreading: `{ ...context, log }`.
 */
export interface Context {
  /** The environment of child processes. `DSC_CONFIG_ROOT` and `DSC_SYSTEM_ROOT` travel in it. */
  readonly env: Environment;
  readonly cwd: string;
  readonly signal: AbortSignal;
  /** Redacts known secrets, and drops what is below `traceLevel`. */
  readonly log: Log;
  readonly traceLevel: LogLevel;
  readonly secrets: KnownSecrets;
  /** The limit for each process. 0 is no limit. */
  readonly timeoutSeconds: number;
  readonly onProcess?: OnProcess;
  /** The folder of this program, which is also the home of the built-in resources. */
  readonly programFolder: string;
  /** Where manifests are looked for, in order. */
  readonly searchFolders: readonly string[];
  /** Where adapter lists and printed schemas are kept from one run to the next. Without it, nothing is kept. */
  readonly cacheFolder?: string;
  /** The machine may have changed under the run, so what was kept is not used. */
  readonly bypassCache?: boolean;
  /** Where each program was found. Only a run that changes nothing has it, as a change may install another. */
  readonly executables?: Map<string, Promise<string>>;
  /** Hears of each call of a resource once it has ended. Secrets are in the clear until `redactExchanges`. */
  readonly onExchange?: (exchange: Exchange) => void;
}
