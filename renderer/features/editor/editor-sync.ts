import { startsAsJson } from '#shared/text/syntax';
import { editor } from 'monaco-editor/editor';
import { useEffect } from 'react';
import { analyses, type DocumentAnalysis } from '../../stores/analysis/analysis-store';
import { documentById } from '../../stores/documents/document-store';
import { storePerDocument } from '../../stores/documents/per-document';
import { revealRequests, selections } from '../../stores/documents/selection-store';
import { modelOf, rangeIn } from '../../stores/documents/text-models';
import { nodeAt, pathToNode } from '../../ui/outline/outline-nodes';
import { showMarkers } from './markers';

// Hooks that each keep one aspect of the editor in sync with the stores.

type View = editor.IStandaloneCodeEditor | undefined;

export const SELECTED_CLASS = 'selected-instance';

const viewStates = storePerDocument<editor.ICodeEditorViewState | null>();

/** The offsets in an analysis are valid only for the exact text that was analysed. */
const isCurrent = (id: string, analysis: DocumentAnalysis | undefined): analysis is DocumentAnalysis =>
  analysis !== undefined && analysis.source.text === documentById(id)?.text;

export function useModel(view: View, id: string): void {
  useEffect(() => {
    if (!view) return undefined;
    view.setModel(modelOf(id) ?? null);
    view.restoreViewState(viewStates.get(id) ?? null);
    // Take the focus if it was lost, as when the button that opened the document has been removed.
    if (document.activeElement === document.body) view.focus();
    const remember = (): void => viewStates.set(id, view.saveViewState());
    const listeners = [view.onDidScrollChange(remember), view.onDidChangeCursorSelection(remember)];
    return () => listeners.forEach((listener) => listener.dispose());
  }, [view, id]);
}

export function useMarkers(id: string): void {
  const analysis = analyses.use(id);
  useEffect(() => {
    const model = modelOf(id);
    if (!model || !isCurrent(id, analysis)) return;
    editor.setModelLanguage(model, startsAsJson(analysis.source.text) ? 'json' : analysis.format);
    showMarkers(model, analysis);
  }, [id, analysis]);
}

/** The instance under the cursor becomes the selection. */
export function useCursorSelection(view: View, id: string): void {
  const analysis = analyses.use(id);
  useEffect(() => {
    if (!view) return undefined;
    const select = (): void => {
      const [model, position] = [view.getModel(), view.getPosition()];
      if (!model || !position || !view.hasTextFocus() || !isCurrent(id, analysis) || analysis.isOutlineStale) return;
      // A list item's dash and indentation belong to the instance that begins on that line.
      const column = Math.max(
        position.column,
        (/^[\s-]*/.exec(model.getLineContent(position.lineNumber))?.[0].length ?? 0) + 1,
      );
      const nodeId = nodeAt(analysis.outline.nodes, model.getOffsetAt({ lineNumber: position.lineNumber, column }))?.id;
      if (nodeId !== selections.get(id)?.nodeId) selections.set(id, { nodeId, fromText: true });
    };
    select();
    const listener = view.onDidChangeCursorPosition(select);
    return () => listener.dispose();
  }, [view, id, analysis]);
}

function rangeOfNode(id: string, analysis: DocumentAnalysis | undefined, nodeId: string | undefined) {
  const [model, node] = [modelOf(id), pathToNode(analysis?.outline.nodes ?? [], nodeId).at(-1)];
  if (!model || !node || !analysis || analysis.isOutlineStale) return undefined;
  const { start, end } = node.range;
  return rangeIn(model, { start, end: start + analysis.source.text.slice(start, end).trimEnd().length });
}

/** The selected instance is marked in the margin, and comes into view when it was picked elsewhere. */
export function useSelectedInstance(view: View, id: string): void {
  const [analysis, selection] = [analyses.use(id), selections.use(id)];
  useEffect(() => {
    const range = rangeOfNode(id, analysis, selection?.nodeId);
    const options = { isWholeLine: true, linesDecorationsClassName: SELECTED_CLASS };
    const marks = range && view?.createDecorationsCollection([{ range, options }]);
    return () => marks?.clear();
  }, [view, id, analysis, selection]);

  useEffect(() => {
    const range = selection?.fromText ? undefined : rangeOfNode(id, analyses.get(id), selection?.nodeId);
    if (!view || !range) return;
    view.setPosition(range.getStartPosition());
    view.revealLinesInCenterIfOutsideViewport(range.startLineNumber, range.endLineNumber);
  }, [view, id, selection]);
}

export function useRevealRequests(view: View, id: string): void {
  const request = revealRequests.use(id);
  useEffect(() => {
    const model = view?.getModel();
    if (!view || !model || !request) return;
    const range = rangeIn(model, request);
    view.focus();
    // Select only single-line ranges, so that a stray key press cannot replace a whole instance.
    view.setSelection(range.startLineNumber === range.endLineNumber ? range : range.collapseToStart());
    view.revealPositionInCenterIfOutsideViewport(range.getStartPosition());
    revealRequests.set(id, undefined);
  }, [view, id, request]);
}
