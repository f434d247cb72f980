import type { DocumentFile } from '#shared/ipc/documents';
import { messageOf } from '#shared/problem/failure';
import {
  documentAt,
  documentById,
  isUnsaved,
  updateDocument,
  useDocuments,
} from '../../stores/documents/document-store';
import { replaceText } from '../../stores/documents/edit-document';
import { withUniformLineEnds } from '../../stores/documents/line-ends';
import { storePerDocument } from '../../stores/documents/per-document';
import { inSaveQueue } from '../../stores/documents/saving';
import { watchPath } from '../../stores/documents/watch-path';
import { api } from '../../stores/ipc';
import { runInBackground } from '../../ui/components/Toasts';
import { refreshIncludes } from './includes';

export type ExternalChange = { readonly since: string | undefined } & (
  { readonly file: DocumentFile } | { readonly unreadable: string }
);

/** An unresolved change on disk to a document's file. It applies only while the document's version is `since`. */
export const externalChanges = storePerDocument<ExternalChange | undefined>();

/** The text in the editor stays, and the next save replaces the file without asking again. */
export function keepOwnText(id: string, { text, version, encoding }: DocumentFile): void {
  updateDocument(id, { savedText: text, version, encoding });
  externalChanges.set(id, undefined);
}

/** Replaces the editor's text with the file's, as one undo step. */
export async function takeFileText(id: string, file: DocumentFile): Promise<void> {
  await replaceText(id, file.text);
  keepOwnText(id, file);
}

async function compareWithFile(id: string, path: string): Promise<void> {
  const read = await api.readDocument({ path }).catch(messageOf);
  const document = documentById(id);
  if (document?.path !== path) return;
  const since = document.version;
  if (typeof read === 'string') {
    externalChanges.set(id, { since, unreadable: read });
    return;
  }
  const file = { ...read, text: withUniformLineEnds(read.text) };
  if (file.version === since) externalChanges.set(id, undefined);
  else if (isUnsaved(document) && file.text !== document.text) externalChanges.set(id, { since, file });
  else await takeFileText(id, file);
}

function onChange(path: string): void {
  const document = documentAt(path);
  // Wait for pending saves, or our own write would look like an external change.
  if (document)
    runInBackground(`${document.name} could not be loaded again`, () =>
      inSaveQueue(() => compareWithFile(document.id, path)),
    );
  refreshIncludes();
}

/** Starts watching the file of each open document. */
export function watchOpenFiles(): void {
  const watches = new Map<string, () => void>();
  useDocuments.subscribe(({ documents }) => {
    const paths = new Set(documents.flatMap(({ path }) => path ?? []));
    for (const [path, stop] of watches) if (!paths.has(path) && watches.delete(path)) stop();
    for (const path of paths)
      if (!watches.has(path))
        watches.set(
          path,
          watchPath(path, () => onChange(path)),
        );
  });
}
