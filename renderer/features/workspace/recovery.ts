import type { Recovered } from '#shared/ipc/workspace';
import { restoreDraft, type KeptDraft, type Restored } from '#shared/recovery/draft';
import { analyses } from '../../stores/analysis/analysis-store';
import { ask } from '../../stores/analysis/ask';
import { presented } from '../../stores/analysis/setting';
import { useCatalog } from '../../stores/catalog/catalog-store';
import { learnAbout, useKnownTypes } from '../../stores/catalog/known-types';
import { addDocument, isUnsaved, useDocuments, type OpenDocument } from '../../stores/documents/document-store';
import { withUniformLineEnds } from '../../stores/documents/line-ends';
import { storePerDocument } from '../../stores/documents/per-document';
import { api } from '../../stores/ipc';
import { toastFailure } from '../../ui/components/Toasts';

const PAUSE_MS = 400;
/** Typing that never pauses is kept all the same. */
const LONGEST_WAIT_MS = 5000;

/** The documents that came back after a crash, until the user has taken note. */
export const recoveries = storePerDocument<Restored | undefined>();

export function showRecovered({ draft, file }: Recovered): void {
  const savedText = withUniformLineEnds(file?.text ?? '');
  const restored = restoreDraft(draft, file && file.version === draft.version ? savedText : undefined);
  if (restored.text === savedText) return;
  // With the draft's version, a file that has changed meanwhile is shown as a change from outside.
  const { name, encoding, version } = draft;
  recoveries.set(addDocument({ ...file, name, encoding, version, text: restored.text, savedText }), restored);
}

const draftsByState = new WeakMap<OpenDocument, KeptDraft>();

async function draftOf(document: OpenDocument): Promise<KeptDraft> {
  const { id, name, path, encoding, version, savedText, text } = document;
  const known = analyses.get(id);
  // Only its type's schema tells that a property is sensitive.
  await learnAbout((known?.source.text === text ? known : await ask('analyze', presented(document))).usedTypes);
  return {
    name,
    path,
    encoding,
    version,
    ...(await ask('withoutSecrets', { source: presented(document), savedText })),
  };
}

async function keepDrafts(): Promise<void> {
  if (!useKnownTypes.getState().types && useCatalog.getState().loading) return;
  const drafts: KeptDraft[] = [];
  for (const document of useDocuments.getState().documents.filter(isUnsaved)) {
    const draft = draftsByState.get(document) ?? (await draftOf(document));
    draftsByState.set(document, draft);
    drafts.push(draft);
  }
  await api.keepDrafts({ drafts });
}

/** From now on, unsaved text is kept on disk, without its secrets. */
export function keepUnsaved(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let deadline: number | undefined;
  let isFailing = false;
  let lastKeeping = Promise.resolve();

  async function keep(): Promise<void> {
    try {
      await keepDrafts();
      isFailing = false;
    } catch (error) {
      if (!isFailing) toastFailure('Unsaved text would not survive a crash', error);
      isFailing = true;
    }
  }

  function start(): void {
    deadline = undefined;
    lastKeeping = lastKeeping.then(keep);
  }

  function schedule(): void {
    deadline ??= Date.now() + LONGEST_WAIT_MS;
    clearTimeout(timer);
    timer = setTimeout(start, Math.min(PAUSE_MS, deadline - Date.now()));
  }

  useDocuments.subscribe(schedule);
  useCatalog.subscribe(schedule);
}
