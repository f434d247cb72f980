import type { Range, TextEdit } from '#shared/problem/diagnostic';
import { editor, Range as MonacoRange, Uri } from 'monaco-editor/editor';
import { documentById, onDocumentClosed, updateDocument, type OpenDocument } from '../documents/document-store';
import '../monaco/create-editor';

// Each open document has one Monaco model, which holds its undo stack. Every change reaches the store through it.

const uriOf = (id: string): Uri => Uri.from({ scheme: 'document', path: id });

export const documentIdOf = (model: editor.ITextModel): string => model.uri.path;

onDocumentClosed((id) => editor.getModel(uriOf(id))?.dispose());

function createModel({ id, name, text }: OpenDocument): editor.ITextModel {
  const model = editor.createModel(text, name.endsWith('.json') ? 'json' : 'yaml', uriOf(id));
  model.detectIndentation(true, 2);
  model.updateOptions({ bracketColorizationOptions: { enabled: false, independentColorPoolPerBracketType: false } });
  model.onDidChangeContent(() => updateDocument(id, { text: model.getValue() }));
  return model;
}

export function modelOf(id: string): editor.ITextModel | undefined {
  const document = documentById(id);
  return document && (editor.getModel(uriOf(id)) ?? createModel(document));
}

export const rangeIn = (model: editor.ITextModel, { start, end }: Range): MonacoRange =>
  MonacoRange.fromPositions(model.getPositionAt(start), model.getPositionAt(end));

export function applyEdits(id: string, edits: readonly TextEdit[]): void {
  const model = modelOf(id);
  if (!model) return;
  const operations = edits.map(({ range, text }) => ({ range: rangeIn(model, range), text }));
  model.pushStackElement();
  model.pushEditOperations(null, operations, () => null);
  model.pushStackElement();
}
