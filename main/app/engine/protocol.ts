import type { Reply, Request } from '#shared/ipc/messages';

/** How long the engine may take to wind up: longer than it gives a resource to end before it kills it. */
export const WIND_UP_MS = 15_000;

export interface EngineSettings {
  readonly programFolder: string;
  /** Searched for manifests, besides the usual places. */
  readonly extraSearchFolders: readonly string[];
  readonly timeoutSeconds: number;
}

/** The settings travel with each call, so an engine that was started afresh has nothing to catch up on. */
export interface EngineInput {
  readonly input: unknown;
  readonly settings: EngineSettings;
}

export type ToEngine = Request | { readonly kind: 'stop' };
/** After a `crash` the engine answers no call, winds up and exits. */
export type FromEngine = Reply | { readonly kind: 'crash'; readonly cause: string };
