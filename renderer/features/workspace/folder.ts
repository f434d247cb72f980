import type { DocumentFolder } from '#shared/ipc/documents';
import type { Source } from '#shared/text/source';
import { documentContexts, updateDocumentContext } from '../../stores/analysis/analysis-context';
import { useDocuments } from '../../stores/documents/document-store';
import { WATCH_DEBOUNCE_MS, watchPath } from '../../stores/documents/watch-path';
import { refreshWorkspace, useWorkspace } from '../../stores/documents/workspace-store';
import { api } from '../../stores/ipc';
import { runInBackground } from '../../ui/components/Toasts';
import { refreshIncludes } from './includes';

/** The most documents of a folder that are checked for conflicts with the active one. */
const MAX_COMPARED = 200;

/** The saved text of the folder's documents. All documents share this array, so it is sent to the worker once. */
let saved: readonly Source[] = [];

function shareWithDocuments(): void {
  for (const { id, path } of useDocuments.getState().documents) {
    const folder = saved.some(({ file }) => file === path) ? saved : undefined;
    if (documentContexts.get(id)?.folder !== folder) updateDocumentContext(id, { folder });
  }
}

async function readSaved(folder: DocumentFolder | undefined): Promise<void> {
  const sources: Source[] = [];
  for (const { path } of folder?.documents.slice(0, MAX_COMPARED) ?? []) {
    // Skip a file that cannot be read. The error is shown if the user opens it.
    const file = await api.readDocument({ path }).catch(() => undefined);
    if (folder !== useWorkspace.getState().folder) return;
    if (file) sources.push({ file: path, text: file.text });
  }
  const isSame = ({ file, text }: Source, index: number): boolean =>
    saved[index]?.file === file && saved[index].text === text;
  if (sources.length !== saved.length || !sources.every(isSame)) saved = sources;
  shareWithDocuments();
  refreshIncludes();
}

function watchFolder(path: string): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return watchPath(path, () => {
    clearTimeout(timer);
    timer = setTimeout(() => runInBackground('The folder could not be read', refreshWorkspace), WATCH_DEBOUNCE_MS);
  });
}

/** Starts keeping the open folder's file list up to date, and its documents checked against each other. */
export function watchWorkspaceFolder(): void {
  let stopWatching: (() => void) | undefined;
  useDocuments.subscribe(shareWithDocuments);
  useWorkspace.subscribe(({ folder }, before) => {
    if (folder !== before.folder) void readSaved(folder);
    if (folder?.path === before.folder?.path) return;
    stopWatching?.();
    stopWatching = folder && watchFolder(folder.path);
  });
}
