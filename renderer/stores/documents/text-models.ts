import type { Range, TextEdit } from '#shared/problem/diagnostic';
import { editsBetween } from '#shared/text/edit/text-edits';
import { editor, Range as MonacoRange, Uri, type languages } from 'monaco-editor/editor';
import { documentById, onDocumentClosed, updateDocument, type OpenDocument } from './document-store';
import { lineEndName } from './line-ends';
import '../../ui/monaco/create-editor';

// Each open document has one Monaco model, which holds its undo stack. Every change reaches the store through it.

const models = new Map<string, editor.ITextModel>();

/** Monaco shows the path above a list of references. */
const uriOf = (id: string, name: string): Uri => Uri.from({ scheme: 'document', path: `/${name}`, query: id });

export const documentIdOf = (model: editor.ITextModel): string => model.uri.query;

onDocumentClosed((id) => {
  models.get(id)?.dispose();
  models.delete(id);
});

function createModel({ id, name, text }: OpenDocument): editor.ITextModel {
  const model = editor.createModel(text, name.endsWith('.json') ? 'json' : 'yaml', uriOf(id, name));
  models.set(id, model);
  model.detectIndentation(true, 2);
  model.updateOptions({ bracketColorizationOptions: { enabled: false, independentColorPoolPerBracketType: false } });
  model.onDidChangeContent(() => updateDocument(id, { text: model.getValue() }));
  return model;
}

export function modelOf(id: string): editor.ITextModel | undefined {
  const document = documentById(id);
  return document && (models.get(id) ?? createModel(document));
}

export const rangeIn = (model: editor.ITextModel, { start, end }: Range): MonacoRange =>
  MonacoRange.fromPositions(model.getPositionAt(start), model.getPositionAt(end));

/** Monaco refuses the edits if the text is no longer at that version. */
export const workspaceEdit = (
  model: editor.ITextModel,
  edits: readonly TextEdit[],
  versionId = model.getVersionId(),
): languages.WorkspaceEdit => ({
  edits: edits.map(({ range, text }) => ({
    resource: model.uri,
    versionId,
    textEdit: { range: rangeIn(model, range), text },
  })),
});

function pushEdits(model: editor.ITextModel, edits: readonly TextEdit[]): void {
  const operations = edits.map(({ range, text }) => ({ range: rangeIn(model, range), text }));
  model.pushEditOperations(null, operations, () => null);
}

function asUndoStep(id: string, change: (model: editor.ITextModel) => void, mergeUndo = false): void {
  const model = modelOf(id);
  if (!model) return;
  if (mergeUndo) model.popStackElement();
  else model.pushStackElement();
  change(model);
  model.pushStackElement();
}

export function applyEdits(id: string, edits: readonly TextEdit[], mergeUndo: boolean): void {
  asUndoStep(id, (model) => pushEdits(model, edits), mergeUndo);
}

/** Replaces only the part that differs, so that the cursor and folds outside it stay in place. */
export function applyText(id: string, text: string): void {
  asUndoStep(id, (model) => {
    model.pushEOL(lineEndName(text) === 'CRLF' ? editor.EndOfLineSequence.CRLF : editor.EndOfLineSequence.LF);
    pushEdits(model, editsBetween(model.getValue(), text));
  });
}
