import type { SaveRequest, SaveResult } from '#shared/ipc/documents';
import { confirm } from '../../ui/components/Confirm';
import { runInBackground, toastFailure } from '../../ui/components/Toasts';
import { api } from '../ipc';
import { documentById, isUnsaved, updateDocument, useDocuments } from './document-store';
import { refreshWorkspace } from './workspace-store';

async function saveInPlace(draft: SaveRequest): Promise<SaveResult> {
  const saving = await api.saveDocument(draft);
  if (saving.status !== 'changedOnDisk') return saving;
  const choice = await confirm({
    title: `${draft.name} has changed on disk`,
    message: 'Something else wrote to the file after it was opened here. Overwriting loses that change.',
    choices: ['Save a copy…', 'Overwrite'],
    destructive: true,
  });
  if (choice === undefined) return { status: 'cancelled' };
  return choice === 'Overwrite' ? api.saveDocument({ ...draft, overwrite: true }) : api.saveDocumentAs(draft);
}

async function save(id: string, askWhere: boolean): Promise<boolean> {
  const document = documentById(id);
  if (!document) return false;
  const { path, name, text, encoding, version } = document;
  try {
    const saving = await (askWhere ? api.saveDocumentAs : saveInPlace)({ path, name, text, encoding, version });
    if (saving.status !== 'saved') return false;
    // Keep the editor's text, as the user may have kept typing during the save.
    const { text: _written, ...file } = saving.document;
    updateDocument(id, { ...file, savedText: text });
    if (file.path !== path) runInBackground('The folder could not be read', refreshWorkspace);
    return true;
  } catch (error) {
    toastFailure(`${name} could not be saved`, error);
    return false;
  }
}

let saveQueue: Promise<unknown> = Promise.resolve();

/** Runs work after all pending saves, so that it cannot mistake our own write for an external change. */
export function inSaveQueue<Result>(work: () => Promise<Result>): Promise<Result> {
  const result = saveQueue.then(work);
  saveQueue = result.catch(() => undefined);
  return result;
}

/** Tells whether the document was saved. A failure is shown, not thrown. */
export const saveDocument = (id: string, { askWhere = false } = {}): Promise<boolean> =>
  inSaveQueue(() => save(id, askWhere));

const unsavedDocuments = () => useDocuments.getState().documents.filter(isUnsaved);

/** Keeps the main process informed of unsaved documents, so that it can ask before closing the window. */
export function trackUnsavedDocuments(): void {
  let reported = '';
  useDocuments.subscribe(() => {
    const names = unsavedDocuments().map(({ name }) => name);
    if (names.join('/') === reported) return;
    reported = names.join('/');
    runInBackground('Unsaved changes are not being tracked', () => api.setUnsaved({ names }));
  });
}

export async function saveAllAndClose(): Promise<void> {
  for (const { id } of unsavedDocuments()) if (!(await saveDocument(id))) return;
  await api.closeWindow();
}
