import { EXPRESSION_TOKEN_KINDS, type ExpressionToken } from '#shared/analysis/service/colouring';
import type { editor, languages } from 'monaco-editor/editor';
import { askUnless } from '../../analysis/ask';
import { rangeIn } from '../models';
import { signalOf, sourceOf } from './asking';

/** Five numbers for each token on each of its lines. A place is counted from the one before it. */
function encode(model: editor.ITextModel, tokens: readonly ExpressionToken[]): Uint32Array {
  const numbers: number[] = [];
  let [lastLine, lastStart] = [1, 1];
  for (const { kind, range } of tokens) {
    const { startLineNumber, startColumn, endLineNumber, endColumn } = rangeIn(model, range);
    for (let line = startLineNumber; line <= endLineNumber; line++) {
      const start = line === startLineNumber ? startColumn : 1;
      const length = (line === endLineNumber ? endColumn : model.getLineMaxColumn(line)) - start;
      if (length === 0) continue;
      const step = start - (line === lastLine ? lastStart : 1);
      numbers.push(line - lastLine, step, length, EXPRESSION_TOKEN_KINDS.indexOf(kind), 0);
      [lastLine, lastStart] = [line, start];
    }
  }
  return Uint32Array.from(numbers);
}

export const colouringProvider: languages.DocumentSemanticTokensProvider = {
  getLegend: () => ({ tokenTypes: EXPRESSION_TOKEN_KINDS.map((kind) => `expression.${kind}`), tokenModifiers: [] }),
  async provideDocumentSemanticTokens(model, _previous, token) {
    const version = model.getVersionId();
    const tokens = await askUnless(signalOf(token), 'expressionTokens', sourceOf(model));
    // Told this, Monaco keeps the colours that it has and asks again.
    if (model.isDisposed() || model.getVersionId() !== version) throw new Error('The analysis is busy.');
    return { data: encode(model, tokens ?? []) };
  },
  releaseDocumentSemanticTokens: () => undefined,
};
