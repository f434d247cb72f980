import { tokenize, type Token } from '../../expression/tokens';
import type { Range } from '../../problem/diagnostic';
import type { Inspection } from '../analysis/inspect';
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
export function expressionTokens({ top }: Inspection): ExpressionToken[] {
  // An alias has the same range as its anchor, so deduplicate by position.
  const byStart = new Map<number, ExpressionToken>();
  for (const { text, origin } of unitsIn(top).flatMap(({ sites }) => sites)) {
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
