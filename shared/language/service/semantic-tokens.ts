import { tokenize, type Token } from '../../expression/tokens';
import type { Range } from '../../problem/diagnostic';
import type { DocumentInspection } from '../analysis/inspect';
import { unitsIn } from '../analysis/unit';

export const EXPRESSION_TOKEN_KINDS = ['function', 'string', 'number', 'keyword', 'property', 'punctuation'] as const;

export interface ExpressionToken {
  readonly kind: (typeof EXPRESSION_TOKEN_KINDS)[number];
  /** A string token may span lines. */
  readonly range: Range;
}

const KINDS: Record<Token['kind'], ExpressionToken['kind'] | undefined> = {
  name: 'function',
  member: 'property',
  string: 'string',
  'open-string': 'string',
  integer: 'number',
  punctuation: 'punctuation',
  stray: undefined,
};

/** The tokens of every expression, valid or not, in text order. */
export function expressionTokens({ top }: DocumentInspection): ExpressionToken[] {
  // An alias has the same range as its anchor, so deduplicate by position.
  const byStart = new Map<number, ExpressionToken>();
  for (const { text, origin } of unitsIn(top).flatMap(({ expressions }) => expressions)) {
    const { parsed, path } = origin;
    if (parsed.source.text[parsed.rangeOf(path).start] === '*') continue;
    for (const token of tokenize(text)) {
      const kind = token.text === 'true' || token.text === 'false' ? 'keyword' : KINDS[token.kind];
      const range = parsed.rangeOf(path, token.range);
      if (kind) byStart.set(range.start, { kind, range });
    }
  }
  return [...byStart.values()].sort((a, b) => a.range.start - b.range.start);
}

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
