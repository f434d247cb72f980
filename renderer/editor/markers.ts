import type { Diagnostic } from '#shared/problem/diagnostic';
import { editor, languages, MarkerSeverity } from 'monaco-editor/editor';
import { analyses, type DocumentAnalysis } from '../analysis/analysis-store';
import { documentIdOf, rangeIn } from './models';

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
    endLineNumber: range.endLineNumber,
    endColumn: range.endColumn,
    severity: SEVERITIES[severity],
    code,
    message: hint === undefined ? message : `${message}\n${hint}`,
  }));
  editor.setModelMarkers(model, 'analysis', markers);
}

/** Offers the fixes that diagnostics carry. */
export function registerQuickFixes(): void {
  languages.registerCodeActionProvider(
    { scheme: 'document' },
    {
      provideCodeActions(model, asked) {
        const analysis = analyses.get(documentIdOf(model));
        const problems = analysis?.source.text === model.getValue() ? placedProblems(model, analysis) : [];
        const actions = problems.flatMap(({ fix, range }) => {
          if (!fix || !range.intersectRanges(asked)) return [];
          const edits = fix.edits.map((edit) => ({
            resource: model.uri,
            versionId: model.getVersionId(),
            textEdit: { range: rangeIn(model, edit.range), text: edit.text },
          }));
          return [{ title: fix.title, kind: 'quickfix', isPreferred: true, edit: { edits } }];
        });
        return { actions, dispose: () => undefined };
      },
    },
  );
}
