import type { Analysis } from '#shared/language/analysis/analyze';
import type { Outline } from '#shared/language/analysis/outline';
import { isError } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import type { Source } from '#shared/text/source';
import { useCatalog } from '../catalog/catalog-store';
import { learnAbout, useKnownTypes } from '../catalog/known-types';
import { activeDocument, fileOf, useDocuments, type OpenDocument } from '../documents/document-store';
import { storePerDocument } from '../documents/per-document';
import { ask } from './ask';
import { differences, presented, settingOf, surroundings } from './setting';
import type { Setting } from './worker-calls';

export interface DocumentAnalysis extends Analysis {
  /** What was analysed. The document may have moved on since. */
  readonly source: Source;
  readonly setting: Setting;
  /** The text cannot be read, so `outline` is the last one that could, and its ranges no longer hold. */
  readonly outlineIsOld: boolean;
}

export const analyses = storePerDocument<DocumentAnalysis>();

const TYPING_PAUSE_MS = 150;
export const NO_OUTLINE: Outline = { nodes: [], edges: [] };

let busy = false;
let timer: ReturnType<typeof setTimeout> | undefined;

async function analyse(document: OpenDocument): Promise<DocumentAnalysis> {
  const [source, setting, previous] = [presented(document), settingOf(document.id), analyses.get(document.id)];
  const analysis = await ask('analyze', source).catch((error: unknown): Analysis => ({
    format: previous?.format ?? 'yaml',
    outline: NO_OUTLINE,
    diagnostics: asFailure(error).diagnostics,
    wantedIncludes: [],
    usedTypes: [],
  }));
  const { outline, diagnostics } = analysis;
  const isUnreadable = outline.nodes.length === 0 && diagnostics.some(isError) && source.text.trim() !== '';
  const oldOutline = isUnreadable ? previous?.outline : undefined;
  return { ...analysis, source, setting, outline: oldOutline ?? outline, outlineIsOld: oldOutline !== undefined };
}

function isUpToDate(document: OpenDocument): boolean {
  const known = analyses.get(document.id);
  const isSameText = known?.source.text === document.text && known.source.file === fileOf(document);
  return isSameText && !differences(known.setting, settingOf(document.id));
}

/** One analysis at a time, so that fast typing in a large document builds no queue. */
async function catchUp(): Promise<void> {
  const document = activeDocument();
  const { types } = useKnownTypes.getState();
  // Before the first listing every type would be reported as not installed.
  if (busy || !document || (!types && useCatalog.getState().loading) || isUpToDate(document)) return;
  busy = true;
  const analysis = await analyse(document);
  busy = false;
  analyses.set(document.id, analysis);
  void learnAbout(analysis.usedTypes);
  schedule();
}

/** Does not wait for a pause in typing. For an action whose result the user is to see at once. */
export async function analyseNow(document: OpenDocument): Promise<void> {
  analyses.set(document.id, await analyse(document));
  void learnAbout(analyses.get(document.id)?.usedTypes ?? []);
}

function schedule(): void {
  clearTimeout(timer);
  timer = setTimeout(() => void catchUp(), analyses.get(activeDocument()?.id) ? TYPING_PAUSE_MS : 0);
}

/** From now on, the document in front is analysed whenever it, its surroundings or the catalog change. */
export function keepAnalysed(): void {
  useDocuments.subscribe(schedule);
  useCatalog.subscribe(schedule);
  useKnownTypes.subscribe(schedule);
  surroundings.subscribe(schedule);
}
