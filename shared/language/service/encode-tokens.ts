import { EXPRESSION_TOKEN_KINDS, type ExpressionToken } from './colouring';

/**
 * Encodes semantic tokens for VS Code and LSP: five numbers for each line of each token. They are the line and the
 * column, both relative to the previous token, the length, the index of the kind, and a zero.
 */
export function encodeTokens(text: string, tokens: readonly ExpressionToken[]): Uint32Array {
  const starts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  const numbers: number[] = [];
  let [line, lastLine, lastColumn] = [0, 0, 0];
  for (const { kind, range } of tokens) {
    for (const { 0: part, index } of text.slice(range.start, range.end).matchAll(/[^\r\n]+/g)) {
      while ((starts[line + 1] ?? Infinity) <= range.start + index) line++;
      const column = range.start + index - (starts[line] ?? 0);
      const step = line === lastLine ? column - lastColumn : column;
      numbers.push(line - lastLine, step, part.length, EXPRESSION_TOKEN_KINDS.indexOf(kind), 0);
      [lastLine, lastColumn] = [line, column];
    }
  }
  return Uint32Array.from(numbers);
}
