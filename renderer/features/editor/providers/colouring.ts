import { EXPRESSION_TOKEN_KINDS } from '#shared/language/service/colouring';
import type { languages } from 'monaco-editor/editor';
import { askUnless } from '../../../stores/analysis/ask';
import { signalOf, sourceOf } from './asking';

export const colouringProvider: languages.DocumentSemanticTokensProvider = {
  getLegend: () => ({ tokenTypes: EXPRESSION_TOKEN_KINDS.map((kind) => `expression.${kind}`), tokenModifiers: [] }),
  async provideDocumentSemanticTokens(model, _previous, token) {
    const version = model.getVersionId();
    const data = await askUnless(signalOf(token), 'colours', sourceOf(model));
    // Told this, Monaco keeps the colours that it has and asks again.
    if (model.isDisposed() || model.getVersionId() !== version) throw new Error('The analysis is busy.');
    return data && { data };
  },
  releaseDocumentSemanticTokens: () => undefined,
};
