import type { DocumentFolder } from '#shared/ipc/documents';
import type { Source } from '#shared/text/source';
import { changeSurroundings, surroundings } from '../../stores/analysis/setting';
import { useDocuments } from '../../stores/documents/document-store';
import { SETTLING_MS, watch } from '../../stores/documents/watch-path';
import { refreshWorkspace, useWorkspace } from '../../stores/documents/workspace-store';
import { api } from '../../stores/ipc';
import { attempt } from '../../ui/components/Toasts';
import { refreshIncludes } from './includes';

/** How many documents of a folder are compared with the one in front. */
const MOST_COMPARED = 200;

/** The folder's documents as they are saved. It is one array for all of them, so the worker is sent it once. */
let saved: readonly Source[] = [];

function shareWithDocuments(): void {
  for (const { id, path } of useDocuments.getState().documents) {
    const folder = saved.some(({ file }) => file === path) ? saved : undefined;
    if (surroundings.get(id)?.folder !== folder) changeSurroundings(id, { folder });
  }
}

async function readSaved(folder: DocumentFolder | undefined): Promise<void> {
  const sources: Source[] = [];
  for (const { path } of folder?.documents.slice(0, MOST_COMPARED) ?? []) {
    // A file that cannot be read says why when it is opened.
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
  return watch(path, () => {
    clearTimeout(timer);
    timer = setTimeout(() => attempt('The folder could not be read', refreshWorkspace), SETTLING_MS);
  });
}

/** From now on, the list of the open folder stays current, and its documents are checked against each other. */
export function followFolder(): void {
  let stopWatching: (() => void) | undefined;
  useDocuments.subscribe(shareWithDocuments);
  useWorkspace.subscribe(({ folder }, before) => {
    if (folder !== before.folder) void readSaved(folder);
    if (folder?.path === before.folder?.path) return;
    stopWatching?.();
    stopWatching = folder && watchFolder(folder.path);
  });
}
