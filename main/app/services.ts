import type { BrowserWindow } from 'electron';
import type { Documents } from '../workspace/files/documents';
import type { DraftStore } from './draft-store';
import type { PreferenceStore } from './preference-store';
import type { Page } from './window/page';

/** What the handlers of the main process work with. */
export interface Services {
  readonly window: BrowserWindow;
  readonly page: Page;
  readonly preferences: PreferenceStore;
  readonly documents: Documents;
  readonly drafts: DraftStore;
  /** The files and folders that were given on the command line. */
  readonly startPaths: readonly string[];
}
