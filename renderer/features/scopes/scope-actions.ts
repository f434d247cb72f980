import type { ScopeSet } from '#shared/ipc/scopes';
import type { Declarations } from '#shared/scopes/declarations';
import type { ValueEdit } from '#shared/scopes/edit-layer';
import type { WorkspaceEdit } from '#shared/scopes/edit-workspace';
import type { NodeInventory } from '#shared/scopes/rollout';
import type { OpenDocument } from '../../stores/documents/document-store';
import { showOpened } from '../../stores/documents/opening';
import { api } from '../../stores/ipc';
import { reloadScopes } from '../../stores/parameters/parameter-store';
import { runInBackground, toastFailure } from '../../ui/components/Toasts';

export type SavedDocument = OpenDocument & { readonly path: string };

/** What each view of the screen shows. */
export interface ScopeViewProps {
  readonly document: SavedDocument;
  readonly declared: Declarations;
  readonly inventory: NodeInventory;
  readonly scopes: ScopeSet;
}

/** Tells whether the change was made. A failure is shown, not thrown. */
async function change({ id }: SavedDocument, failureTitle: string, work: Promise<void>): Promise<boolean> {
  try {
    await work.finally(() => reloadScopes(id));
    return true;
  } catch (error) {
    toastFailure(failureTitle, error);
    return false;
  }
}

export const editLayers = (document: SavedDocument, ...edits: ValueEdit[]): Promise<boolean> =>
  change(document, 'The layer could not be changed', api.editLayers({ path: document.path, edits }));

export const editWorkspace = (document: SavedDocument, ...edits: WorkspaceEdit[]): Promise<boolean> =>
  change(document, 'The workspace could not be changed', api.editWorkspace({ path: document.path, edits }));

/** @param file A layer, or the path of a scope file. */
export function openScopeFile({ path }: SavedDocument, file: string): void {
  runInBackground('The file could not be opened', async () => showOpened(await api.openScopeFile({ path, file })));
}
