import { join } from 'node:path';
import { z } from 'zod';
import type { StorageFolders } from '#platform/folders';
import { StoredFile } from '#platform/stored-file';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import { recoveryDraftModel, type RecoveryDraft } from '#shared/recovery/draft';
import { strictModel } from '#shared/value/model';

const FORMAT = { version: 1, model: strictModel({ drafts: z.array(recoveryDraftModel) }) };

/** The unsaved texts of the console, kept on disk in case of a crash. */
export class DraftStore {
  readonly #file: StoredFile<{ drafts: readonly RecoveryDraft[] }>;
  #isEmpty = true;
  #isClosed = false;

  constructor({ state }: StorageFolders) {
    this.#file = new StoredFile<{ drafts: readonly RecoveryDraft[] }>(join(state, 'unsaved.json'), FORMAT);
  }

  /** A store that cannot be read must not keep the console from starting, so that is only a notice. */
  async read(): Promise<{ drafts: readonly RecoveryDraft[]; notices: readonly Diagnostic[] }> {
    try {
      const { data: { drafts } = { drafts: [] }, notice } = await this.#file.readOrSetAside();
      this.#isEmpty &&= drafts.length === 0;
      return { drafts, notices: notice ? [notice] : [] };
    } catch (error) {
      // Stop writing: that would overwrite drafts that could not be read.
      this.#isClosed = true;
      const hint = 'While that file is there, unsaved edits do not survive a crash.';
      return { drafts: [], notices: asFailure(error).diagnostics.map((problem) => ({ ...problem, hint })) };
    }
  }

  async replace(drafts: readonly RecoveryDraft[]): Promise<void> {
    if (this.#isClosed || (this.#isEmpty && drafts.length === 0)) return;
    this.#isEmpty = drafts.length === 0;
    await this.#file.write({ drafts });
  }

  /** Empties the store once the user has saved or discarded every edit. Later drafts from the page are ignored. */
  close(): Promise<void> {
    const emptied = this.replace([]);
    this.#isClosed = true;
    return emptied;
  }
}
