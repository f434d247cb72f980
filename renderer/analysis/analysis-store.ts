import type { KnownType } from '#shared/analysis/known-type';
import type { Outline } from '#shared/analysis/outline';
import { isError, type Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import type { Source } from '#shared/text/source';
import { useCatalog } from '../catalog/catalog-store';
import { activeDocument, fileOf, useDocuments, type OpenDocument } from '../documents/document-store';
import { storePerDocument } from '../documents/per-document';
import { ask } from './ask';
import { learnAbout, useKnownTypes } from './known-types';
import { allNodes } from './outline-nodes';

export interface DocumentAnalysis {
  /** What was analysed. The document may have moved on since. */
  readonly source: Source;
  readonly types?: readonly KnownType[];
  readonly format: 'yaml' | 'json';
  readonly outline: Outline;
  /** The text cannot be read, so `outline` is the last one that could, and its ranges no longer hold. */
  readonly outlineIsOld: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

export const analyses = storePerDocument<DocumentAnalysis>();

const TYPING_PAUSE_MS = 150;
export const NO_OUTLINE: Outline = { nodes: [], edges: [] };

let typesInWorker: readonly KnownType[] | undefined;
let busy = false;
let timer: ReturnType<typeof setTimeout> | undefined;

async function analyse(document: OpenDocument, types: readonly KnownType[] | undefined): Promise<DocumentAnalysis> {
  const source = { file: fileOf(document), text: document.text };
  if (types && types !== typesInWorker) void ask('setTypes', (typesInWorker = types));
  const previous = analyses.get(document.id);
  const { format, outline, diagnostics } = await ask('analyze', source).catch((error: unknown) => ({
    format: previous?.format ?? 'yaml',
    outline: NO_OUTLINE,
    diagnostics: asFailure(error).diagnostics,
  }));
  const isUnreadable = outline.nodes.length === 0 && diagnostics.some(isError) && source.text.trim() !== '';
  const oldOutline = isUnreadable ? previous?.outline : undefined;
  return { source, types, format, diagnostics, outline: oldOutline ?? outline, outlineIsOld: oldOutline !== undefined };
}

function isUpToDate(document: OpenDocument, types: readonly KnownType[] | undefined): boolean {
  const known = analyses.get(document.id);
  return known?.source.text === document.text && known.source.file === fileOf(document) && known.types === types;
}

/** One analysis at a time, so that fast typing in a large document builds no queue. */
async function catchUp(): Promise<void> {
  const document = activeDocument();
  const { types } = useKnownTypes.getState();
  // Before the first listing every type would be reported as not installed.
  if (busy || !document || (!types && useCatalog.getState().loading) || isUpToDate(document, types)) return;
  busy = true;
  const analysis = await analyse(document, types);
  busy = false;
  analyses.set(document.id, analysis);
  learnAbout(allNodes(analysis.outline.nodes).map(({ type }) => type));
  schedule();
}

function schedule(): void {
  clearTimeout(timer);
  timer = setTimeout(() => void catchUp(), analyses.get(activeDocument()?.id) ? TYPING_PAUSE_MS : 0);
}

/** From now on, the document in front is analysed whenever it or the catalog changes. */
export function keepAnalysed(): void {
  useDocuments.subscribe(schedule);
  useCatalog.subscribe(schedule);
  useKnownTypes.subscribe(schedule);
}
