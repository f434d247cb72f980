import { z } from 'zod';
import { keptDraftModel, type KeptDraft } from '../recovery/draft';
import { call } from './contract';
import type { DocumentFile } from './documents';

/** What was unsaved when the window or the app last stopped without warning. */
export interface Recovered {
  readonly draft: KeptDraft;
  /** As it is now. Absent if the draft never had a file, or the file cannot be opened any more. */
  readonly file?: DocumentFile;
}

const byPath = z.strictObject({ path: z.string() });

export const workspaceCalls = {
  /**
   * Lasts until it is cancelled, and reports the path of each file that is written, added or removed: the file itself,
   * or one in or below the folder. The first report is `path`, for what changed before the watch began.
   */
  watchPath: call({ input: byPath, progress: z.string(), output: z.void(), paths: ({ path }) => [path] }),
  /** Like `watchPath`, for the scope files that the document at `path` draws on. Every report is `path`. */
  watchScopes: call({ input: byPath, progress: z.string(), output: z.void(), paths: ({ path }) => [path] }),
  /** What the document at `path` includes. A file that the user has not put within reach gives nothing. */
  readIncluded: call({
    input: byPath.extend({ included: z.string() }),
    output: z.custom<string | { readonly unreadable: string } | undefined>(),
    paths: ({ path }) => [path],
  }),
  /** Replaces all that is kept in case of a crash. */
  keepDrafts: call({
    input: z.strictObject({ drafts: z.array(keptDraftModel) }),
    output: z.void(),
    paths: ({ drafts }) => drafts.map(({ path }) => path),
  }),
};
