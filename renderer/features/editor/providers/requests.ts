import type { Source } from '#shared/text/source';
import type { CancellationToken, editor, IPosition } from 'monaco-editor/editor';
import { prepareSource } from '../../../stores/analysis/analysis-context';
import type { AtOffset } from '../../../stores/analysis/worker-calls';
import { documentById } from '../../../stores/documents/document-store';
import { documentIdOf } from '../../../stores/documents/text-models';

/** The language selector that matches every open document, in YAML or JSON. */
export const DOCUMENTS = { scheme: 'document' };

export function sourceOf(model: editor.ITextModel): Source {
  const document = documentById(documentIdOf(model));
  return document ? prepareSource(document) : { file: '', text: '' };
}

export const offsetRequest = (model: editor.ITextModel, position: IPosition): AtOffset => ({
  source: sourceOf(model),
  offset: model.getOffsetAt(position),
});

export function signalOf(token: CancellationToken): AbortSignal {
  const controller = new AbortController();
  token.onCancellationRequested(() => controller.abort());
  return controller.signal;
}
