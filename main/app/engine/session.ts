import { homedir } from 'node:os';
import { storageFolders } from '#platform/folders';
import type { Handlers, IpcCalls } from '#shared/ipc/contract';
import { asFailure, Failure } from '#shared/problem/failure';
import type { Log } from '#shared/run/log';
import { redactDiagnostic } from '#shared/run/redact';
import type { Catalog } from '../../engine/catalog/catalog';
import { discover } from '../../engine/catalog/discover';
import type { Context, Environment } from '../../engine/context';
import { createContext } from '../../engine/create-context';
import { prefersMicrosoft } from '../../engine/powershell/own-types';
import type { EngineSettings } from './protocol';
import { loadUserEnvironment } from './user-environment';

/** What a handler in the engine's process is given, besides `signal` and `report`. */
export interface EngineServices {
  /** This call's context, with its signal and known secrets. Pass values through `secrets.redact` before sending. */
  readonly context: Context;
  /** Sends the context's messages, with secrets redacted, to the listener. Until then they are dropped. */
  readonly onLog: (listener: Log) => void;
  /** The cached catalog for the current search folders. `refresh` discovers it again. */
  readonly catalog: (options?: { readonly refresh?: boolean }) => Promise<Catalog>;
}

export type EngineHandlers<All extends IpcCalls> = Handlers<All, EngineServices>;

/** What the calls to the engine's process share: the user's environment, and the catalog. */
export class EngineSession {
  readonly #env: Promise<Environment>;
  /** For work that belongs to no single call, and so must outlive the cancellation of one. */
  readonly #lifetime = new AbortController();
  #search: { readonly inputs: string; readonly catalog: Promise<Catalog> } | undefined;

  constructor(env: Environment) {
    this.#env = loadUserEnvironment({ env: { ...env }, cwd: homedir() });
  }

  async withServices(settings: EngineSettings, signal: AbortSignal, work: (services: EngineServices) => unknown) {
    let listener: Log | undefined;
    const onLog: Log = (level, text) => listener?.(level, text);
    const env = await this.#env;
    const cacheFolder = storageFolders(env).cache;
    const context = await createContext({ ...settings, env, cacheFolder, cwd: homedir(), signal, onLog });
    try {
      return await work({
        context,
        onLog: (given) => (listener = given),
        catalog: ({ refresh = false } = {}) => this.#catalog(context, refresh),
      });
    } catch (error) {
      // A failure can quote what a resource printed.
      const { kind, diagnostics } = asFailure(error);
      throw new Failure(
        kind,
        diagnostics.map((cause) => redactDiagnostic(cause, context.secrets)),
      );
    }
  }

  end(): void {
    this.#lifetime.abort();
  }

  #catalog(context: Context, refresh: boolean): Promise<Catalog> {
    const inputs = [prefersMicrosoft(context.env), ...context.searchFolders].join('\n');
    if (!refresh && this.#search?.inputs === inputs) return this.#search.catalog;
    const catalog = discover({ ...context, signal: this.#lifetime.signal });
    this.#search = { inputs, catalog };
    catalog.catch(() => {
      if (this.#search?.catalog === catalog) this.#search = undefined;
    });
    return catalog;
  }
}
