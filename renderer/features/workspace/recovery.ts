import type { RecoveredDraft } from '#shared/ipc/workspace';
import { restoreDraft, type RecoveryDraft, type Restored } from '#shared/recovery/draft';
import { prepareSource } from '../../stores/analysis/analysis-context';
import { analyses } from '../../stores/analysis/analysis-store';
import { callWorker } from '../../stores/analysis/worker-client';
import { useCatalog } from '../../stores/catalog/catalog-store';
import { loadTypeDetails, useKnownTypes } from '../../stores/catalog/known-types';
import { addDocument, isUnsaved, useDocuments, type OpenDocument } from '../../stores/documents/document-store';
import { withUniformLineEnds } from '../../stores/documents/line-ends';
import { storePerDocument } from '../../stores/documents/per-document';
import { api } from '../../stores/ipc';
import { toastFailure } from '../../ui/components/Toasts';

const PAUSE_MS = 400;
/** Autosave at least this often, even if typing never pauses. */
const LONGEST_WAIT_MS = 5000;

/** The documents that were recovered after a crash, until the user dismisses the notice. */
export const recoveries = storePerDocument<Restored | undefined>();

export function showRecovered({ draft, file }: RecoveredDraft): void {
  const savedText = withUniformLineEnds(file?.text ?? '');
  const restored = restoreDraft(draft, file && file.version === draft.version ? savedText : undefined);
  if (restored.text === savedText) return;
  // Keep the draft's version, so that a file modified since then is reported as an external change.
  const { name, encoding, version } = draft;
  recoveries.set(addDocument({ ...file, name, encoding, version, text: restored.text, savedText }), restored);
}

const draftsByState = new WeakMap<OpenDocument, RecoveryDraft>();

async function buildDraft(document: OpenDocument): Promise<RecoveryDraft> {
  const { id, name, path, encoding, version, savedText, text } = document;
  const known = analyses.get(id);
  // Load the schemas first, as they say which properties are sensitive and must not be stored.
  await loadTypeDetails(
    (known?.source.text === text ? known : await callWorker('analyze', prepareSource(document))).usedTypes,
  );
  return {
    name,
    path,
    encoding,
    version,
    ...(await callWorker('withoutSecrets', { source: prepareSource(document), savedText })),
  };
}

async function keepDrafts(): Promise<void> {
  if (!useKnownTypes.getState().types && useCatalog.getState().loading) return;
  const drafts: RecoveryDraft[] = [];
  for (const document of useDocuments.getState().documents.filter(isUnsaved)) {
    const draft = draftsByState.get(document) ?? (await buildDraft(document));
    draftsByState.set(document, draft);
    drafts.push(draft);
  }
  await api.keepDrafts({ drafts });
}

/** Starts saving unsaved text to disk for crash recovery, with its secrets removed. */
export function startAutosave(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let deadline: number | undefined;
  let isFailing = false;
  let saveQueue = Promise.resolve();

  async function autosave(): Promise<void> {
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
    saveQueue = saveQueue.then(autosave);
  }

  function schedule(): void {
    deadline ??= Date.now() + LONGEST_WAIT_MS;
    clearTimeout(timer);
    timer = setTimeout(start, Math.min(PAUSE_MS, deadline - Date.now()));
  }

  useDocuments.subscribe(schedule);
  useCatalog.subscribe(schedule);
}
