import type { Announcement, Reply, Request } from './messages';

export const BRIDGE_NAME = 'dscBridge';

export const CHANNELS = { messages: 'dsc:messages', dropped: 'dsc:dropped' } as const;

/** All that the preload script hands to the page. `DroppedFile` is the DOM's `File`. */
export interface Bridge<DroppedFile> {
  readonly send: (request: Request) => void;
  readonly listen: (listener: (message: Reply | Announcement) => void) => void;
  /** Takes the files and not their paths, because a page can make up a path but not a file that has one. */
  readonly openDropped: (files: readonly DroppedFile[]) => void;
}
