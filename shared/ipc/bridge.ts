import type { IpcEvent, Reply, Request } from './messages';

export const BRIDGE_NAME = 'dscBridge';

export const CHANNELS = { messages: 'dsc:messages', dropped: 'dsc:dropped' } as const;

/** Everything that the preload script exposes to the page. `DroppedFile` is the DOM's `File`. */
export interface Bridge<DroppedFile> {
  readonly send: (request: Request) => void;
  readonly listen: (listener: (message: Reply | IpcEvent) => void) => void;
  /** Takes `File` objects instead of paths, because a page can forge a path but not a `File` that has one. */
  readonly openDropped: (files: readonly DroppedFile[]) => void;
}
