import type { Analysis } from '#shared/language/analysis/analyze';
import type { Outline } from '#shared/language/analysis/outline';
import { isError } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import type { Source } from '#shared/text/source';
import { useCatalog } from '../catalog/catalog-store';
import { loadTypeDetails, useKnownTypes } from '../catalog/known-types';
import { activeDocument, fileOf, useDocuments, type OpenDocument } from '../documents/document-store';
import { storePerDocument } from '../documents/per-document';
import { analysisContextOf, changedParts, documentContexts, prepareSource } from './analysis-context';
import type { AnalysisContext } from './worker-calls';
import { callWorker } from './worker-client';

export interface DocumentAnalysis extends Analysis {
  /** The text that was analysed. The document may have been edited since. */
  readonly source: Source;
  readonly context: AnalysisContext;
  /** The text does not parse, so `outline` is from the last text that did, and its ranges are out of date. */
  readonly isOutlineStale: boolean;
}

export const analyses = storePerDocument<DocumentAnalysis>();

const TYPING_PAUSE_MS = 150;
export const NO_OUTLINE: Outline = { nodes: [], edges: [] };

let busy = false;
let timer: ReturnType<typeof setTimeout> | undefined;

async function analyse(document: OpenDocument): Promise<DocumentAnalysis> {
  const [source, context, previous] = [
    prepareSource(document),
    analysisContextOf(document.id),
    analyses.get(document.id),
  ];
  const analysis = await callWorker('analyze', source).catch((error: unknown): Analysis => ({
    format: previous?.format ?? 'yaml',
    outline: NO_OUTLINE,
    diagnostics: asFailure(error).diagnostics,
    wantedIncludes: [],
    usedTypes: [],
  }));
  const { outline, diagnostics } = analysis;
  const isUnreadable = outline.nodes.length === 0 && diagnostics.some(isError) && source.text.trim() !== '';
  const oldOutline = isUnreadable ? previous?.outline : undefined;
  return { ...analysis, source, context, outline: oldOutline ?? outline, isOutlineStale: oldOutline !== undefined };
}

function isUpToDate(document: OpenDocument): boolean {
  const known = analyses.get(document.id);
  const isSameText = known?.source.text === document.text && known.source.file === fileOf(document);
  return isSameText && !changedParts(known.context, analysisContextOf(document.id));
}

/** One analysis at a time, so that fast typing in a large document builds no queue. */
async function analyseActiveDocument(): Promise<void> {
  const document = activeDocument();
  const { types } = useKnownTypes.getState();
  // Wait for the catalog, or every type would be reported as not installed.
  if (busy || !document || (!types && useCatalog.getState().loading) || isUpToDate(document)) return;
  busy = true;
  const analysis = await analyse(document);
  busy = false;
  analyses.set(document.id, analysis);
  void loadTypeDetails(analysis.usedTypes);
  schedule();
}

/** Analyses without the debounce, for an edit whose result must show at once. */
export async function analyseNow(document: OpenDocument): Promise<void> {
  analyses.set(document.id, await analyse(document));
  void loadTypeDetails(analyses.get(document.id)?.usedTypes ?? []);
}

function schedule(): void {
  clearTimeout(timer);
  timer = setTimeout(() => void analyseActiveDocument(), analyses.get(activeDocument()?.id) ? TYPING_PAUSE_MS : 0);
}

/** Starts analysing the active document whenever it, its context or the catalog changes. */
export function startAnalysis(): void {
  useDocuments.subscribe(schedule);
  useCatalog.subscribe(schedule);
  useKnownTypes.subscribe(schedule);
  documentContexts.subscribe(schedule);
}
