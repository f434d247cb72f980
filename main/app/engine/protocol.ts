import type { Reply, Request } from '#shared/ipc/messages';
import type { AdapterChoice } from '#shared/manifest/powershell';

/** How long the engine may take to shut down. It is longer than the grace period that a resource's process gets. */
export const SHUTDOWN_TIMEOUT_MS = 15_000;

export interface EngineSettings {
  readonly programFolder: string;
  /** Searched for manifests, besides the usual places. */
  readonly extraSearchFolders: readonly string[];
  readonly timeoutSeconds: number;
  readonly powerShellAdapter?: AdapterChoice;
}

/** Each call carries the settings, so a restarted engine needs no other initialisation. */
export interface EngineInput {
  readonly input: unknown;
  readonly settings: EngineSettings;
}

export type ToEngine = Request | { readonly kind: 'stop' };
/** After a `crash` the engine answers no more calls, shuts down and exits. */
export type FromEngine = Reply | { readonly kind: 'crash'; readonly cause: string };
