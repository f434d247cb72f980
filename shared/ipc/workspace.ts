import { z } from 'zod';
import { recoveryDraftModel, type RecoveryDraft } from '../recovery/draft';
import { call } from './contract';
import type { DocumentFile } from './documents';

/** A document that was unsaved when the window or the app last crashed. */
export interface RecoveredDraft {
  readonly draft: RecoveryDraft;
  /** The file's current content. Absent if the draft never had a file, or the file can no longer be opened. */
  readonly file?: DocumentFile;
}

const byPath = z.strictObject({ path: z.string() });

export const workspaceCalls = {
  /**
   * Runs until it is cancelled, and sends the path of each file that is written, added or removed: the file itself, or
   * one in or below the folder. It first sends `path`, to cover changes from before the watch began.
   */
  watchPath: call({ input: byPath, progress: z.string(), output: z.void(), paths: ({ path }) => [path] }),
  /** Like `watchPath`, for the scope files that the document at `path` uses. It always sends `path`. */
  watchScopes: call({ input: byPath, progress: z.string(), output: z.void(), paths: ({ path }) => [path] }),
  /**
   * Reads a file that the document at `path` includes. Returns `undefined` if the user has not opened it or its folder.
   */
  readIncluded: call({
    input: byPath.extend({ included: z.string() }),
    output: z.custom<string | { readonly unreadable: string } | undefined>(),
    paths: ({ path }) => [path],
  }),
  /** Replaces all the drafts that are stored for crash recovery. */
  keepDrafts: call({
    input: z.strictObject({ drafts: z.array(recoveryDraftModel) }),
    output: z.void(),
    paths: ({ drafts }) => drafts.map(({ path }) => path),
  }),
};
