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
import { betweenSaves } from '../../stores/documents/saving';
import { watch } from '../../stores/documents/watch-path';
import { api } from '../../stores/ipc';
import { attempt } from '../../ui/components/Toasts';
import { refreshIncludes } from './includes';

export type OutsideChange = { readonly since: string | undefined } & (
  { readonly file: DocumentFile } | { readonly unreadable: string }
);

/** What became of a document's file and is not settled yet. It holds while the document is at the version `since`. */
export const outsideChanges = storePerDocument<OutsideChange | undefined>();

/** The text in the editor stays, and the next save replaces the file without asking again. */
export function keepOwnText(id: string, { text, version, encoding }: DocumentFile): void {
  updateDocument(id, { savedText: text, version, encoding });
  outsideChanges.set(id, undefined);
}

/** It is one step for undo, so the text that it replaces can be had back. */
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
    outsideChanges.set(id, { since, unreadable: read });
    return;
  }
  const file = { ...read, text: withUniformLineEnds(read.text) };
  if (file.version === since) outsideChanges.set(id, undefined);
  else if (isUnsaved(document) && file.text !== document.text) outsideChanges.set(id, { since, file });
  else await takeFileText(id, file);
}

function onChange(path: string): void {
  const document = documentAt(path);
  // In the middle of a save, our own write would look like someone else's.
  if (document)
    attempt(`${document.name} could not be loaded again`, () => betweenSaves(() => compareWithFile(document.id, path)));
  refreshIncludes();
}

/** From now on, the file of each open document is watched. */
export function followOpenFiles(): void {
  const watches = new Map<string, () => void>();
  useDocuments.subscribe(({ documents }) => {
    const paths = new Set(documents.flatMap(({ path }) => path ?? []));
    for (const [path, stop] of watches) if (!paths.has(path) && watches.delete(path)) stop();
    for (const path of paths)
      if (!watches.has(path))
        watches.set(
          path,
          watch(path, () => onChange(path)),
        );
  });
}
