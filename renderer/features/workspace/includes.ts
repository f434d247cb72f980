import type { IncludedTexts } from '#shared/language/analysis/included';
import { documentContexts, updateDocumentContext } from '../../stores/analysis/analysis-context';
import { analyses } from '../../stores/analysis/analysis-store';
import { activeDocument, useDocuments, type OpenDocument } from '../../stores/documents/document-store';
import { storePerDocument } from '../../stores/documents/per-document';
import { api } from '../../stores/ipc';

/** The files that each document has included so far. Those that the app may not read are not checked. */
const wanted = storePerDocument<ReadonlySet<string>>();

const contentOf = (read: ReturnType<IncludedTexts['get']>): string | undefined =>
  typeof read === 'object' ? read.unreadable : read;

async function readIncludes({ id, path }: OpenDocument): Promise<void> {
  const names = wanted.get(id);
  if (path === undefined || !names) return;
  const includes = new Map<string, string | { unreadable: string }>();
  for (const included of names) {
    const read = await api.readIncluded({ path, included }).catch(() => undefined);
    if (read !== undefined) includes.set(included, read);
  }
  const before = documentContexts.get(id)?.includes;
  const differs = [...names].some((name) => contentOf(includes.get(name)) !== contentOf(before?.get(name)));
  if (differs && names === wanted.get(id)) updateDocumentContext(id, { includes });
}

/** Reads the included files of all open documents again. */
export function refreshIncludes(): void {
  for (const document of useDocuments.getState().documents) void readIncludes(document);
}

/** Starts reading the files that the active document includes, so that they are analysed with it. */
export function watchIncludes(): void {
  analyses.subscribe(() => {
    const document = activeDocument();
    const known = wanted.get(document?.id) ?? new Set();
    const names = new Set([...known, ...(analyses.get(document?.id)?.wantedIncludes ?? [])]);
    if (!document || names.size === known.size) return;
    wanted.set(document.id, names);
    void readIncludes(document);
  });
}
