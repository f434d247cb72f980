import type { Reply, Request } from '#shared/ipc/messages';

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
export type FromEngine = Reply | { readonly kind: 'crash'; readonly cause: string };
