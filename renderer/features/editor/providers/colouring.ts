import { EXPRESSION_TOKEN_KINDS } from '#shared/language/service/semantic-tokens';
import type { languages } from 'monaco-editor/editor';
import { callWorkerWithSignal } from '../../../stores/analysis/worker-client';
import { signalOf, sourceOf } from './requests';

export const colouringProvider: languages.DocumentSemanticTokensProvider = {
  getLegend: () => ({ tokenTypes: EXPRESSION_TOKEN_KINDS.map((kind) => `expression.${kind}`), tokenModifiers: [] }),
  async provideDocumentSemanticTokens(model, _previous, token) {
    const version = model.getVersionId();
    const data = await callWorkerWithSignal(signalOf(token), 'colours', sourceOf(model));
    // Monaco recognises "busy" in the message: it keeps the current highlighting and requests it again.
    if (model.isDisposed() || model.getVersionId() !== version) throw new Error('The analysis is busy.');
    return data && { data };
  },
  releaseDocumentSemanticTokens: () => undefined,
};
