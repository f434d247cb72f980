import type { Diagnostic } from '#shared/problem/diagnostic';
import { editor, MarkerSeverity, type languages } from 'monaco-editor/editor';
import { analyses, type DocumentAnalysis } from '../../stores/analysis/analysis-store';
import { documentById } from '../../stores/documents/document-store';
import { documentIdOf, rangeIn, workspaceEdit } from '../../stores/documents/text-models';

const SEVERITIES: Record<Diagnostic['severity'], MarkerSeverity> = {
  error: MarkerSeverity.Error,
  warning: MarkerSeverity.Warning,
  info: MarkerSeverity.Info,
};

/** The problems that lie in the document itself, and not in a file that it includes. */
const placedProblems = (model: editor.ITextModel, { source, diagnostics }: DocumentAnalysis) =>
  diagnostics.flatMap(({ place, ...problem }) =>
    place?.file === source.file ? [{ ...problem, range: rangeIn(model, place.range) }] : [],
  );

export function showMarkers(model: editor.ITextModel, analysis: DocumentAnalysis): void {
  const markers = placedProblems(model, analysis).map(({ severity, code, message, hint, range }) => ({
    startLineNumber: range.startLineNumber,
    startColumn: range.startColumn,
    // Underline only the first line, or a problem with an object would underline all of it.
    endLineNumber: range.startLineNumber,
    endColumn:
      range.endLineNumber === range.startLineNumber ? range.endColumn : model.getLineMaxColumn(range.startLineNumber),
    severity: SEVERITIES[severity],
    code,
    message: hint === undefined ? message : `${message}\n${hint}`,
  }));
  editor.setModelMarkers(model, 'analysis', markers);
}

/** Offers the fixes that diagnostics carry. */
export const quickFixProvider: languages.CodeActionProvider = {
  provideCodeActions(model, asked) {
    const id = documentIdOf(model);
    const analysis = analyses.get(id);
    const problems = analysis && analysis.source.text === documentById(id)?.text ? placedProblems(model, analysis) : [];
    const actions = problems.flatMap(({ fix, range }) =>
      fix && range.intersectRanges(asked)
        ? [{ title: fix.title, kind: 'quickfix', isPreferred: true, edit: workspaceEdit(model, fix.edits) }]
        : [],
    );
    return { actions, dispose: () => undefined };
  },
};
