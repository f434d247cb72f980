import type { Source } from '#shared/text/source';
import { useKnownTypes } from '../catalog/known-types';
import { fileOf, type OpenDocument } from '../documents/document-store';
import { storePerDocument } from '../documents/per-document';
import type { AnalysisContext } from './worker-calls';
import { callWorker } from './worker-client';

type DocumentContext = Omit<AnalysisContext, 'types'>;

const NO_TYPES: AnalysisContext['types'] = [];

/** Each document's analysis inputs other than the types: included files, parameter values and so on. */
export const documentContexts = storePerDocument<DocumentContext>();

export function updateDocumentContext(id: string, change: DocumentContext): void {
  documentContexts.set(id, { ...documentContexts.get(id), ...change });
}

export const analysisContextOf = (id: string): AnalysisContext => ({
  ...documentContexts.get(id),
  types: useKnownTypes.getState().types ?? NO_TYPES,
});

/** The fields that differ, compared by identity. A removed field is present as `undefined`. */
export function changedParts(before: AnalysisContext, after: AnalysisContext): Partial<AnalysisContext> | undefined {
  const names = Object.keys({ ...before, ...after }) as (keyof AnalysisContext)[];
  const changed = names.filter((name) => before[name] !== after[name]);
  return changed.length > 0 ? Object.fromEntries(changed.map((name) => [name, after[name]])) : undefined;
}

let workerContext: AnalysisContext = { types: NO_TYPES };

/**
 * Sends the document's context to the worker if it has changed, and returns the source to pass to a call. Make that
 * call synchronously, before another document can replace the context.
 */
export function prepareSource(document: OpenDocument): Source {
  const context = analysisContextOf(document.id);
  const change = changedParts(workerContext, context);
  workerContext = context;
  if (change) void callWorker('updateContext', change);
  return { file: fileOf(document), text: document.text, encoding: document.encoding };
}
