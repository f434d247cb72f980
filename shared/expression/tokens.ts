import type { Range } from '../problem/diagnostic';

export type TokenKind = 'name' | 'member' | 'string' | 'open-string' | 'integer' | 'punctuation' | 'stray';

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  readonly range: Range;
}

const SPACE = /[ \t\r\n]*/y;
const MEMBER: readonly [TokenKind, RegExp] = ['member', /[\w-]+/y];
const PATTERNS: readonly (readonly [TokenKind, RegExp])[] = [
  ['punctuation', /[[\](),.]/y],
  ['name', /[_a-zA-Z]\w*(?:\.[a-zA-Z0-9]+)?/y],
  ['integer', /-?\d+/y],
];

function endOf(pattern: RegExp, text: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

// A loop, because a regular expression with alternatives would overflow the stack on a very long string.
function scanString(text: string, start: number): [TokenKind, number] {
  let quote = text.indexOf("'", start + 1);
  while (quote >= 0 && text[quote + 1] === "'") quote = text.indexOf("'", quote + 2);
  return quote < 0 ? ['open-string', text.length] : ['string', quote + 1];
}

function scan(text: string, start: number, isAfterDot: boolean): [TokenKind, number] {
  if (text[start] === "'") return scanString(text, start);
  for (const [kind, pattern] of isAfterDot ? [MEMBER, ...PATTERNS] : PATTERNS) {
    const end = endOf(pattern, text, start);
    if (end !== undefined) return [kind, end];
  }
  return ['stray', start + 1];
}

/** Accepts any text, so the editor can tokenize an expression that is half typed. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let start = endOf(SPACE, text, 0) ?? 0;
  while (start < text.length) {
    const [kind, end] = scan(text, start, tokens.at(-1)?.text === '.');
    tokens.push({ kind, text: text.slice(start, end), range: { start, end } });
    start = endOf(SPACE, text, end) ?? end;
  }
  return tokens;
}

/** Escapes text for a string literal, by doubling its quotes. */
export const escapeQuotes = (text: string): string => text.replaceAll("'", "''");

export const quoteString = (text: string): string => `'${escapeQuotes(text)}'`;

/** The content of a `string` or `open-string` token. */
export const unquoteString = ({ kind, text }: Token): string =>
  text.slice(1, kind === 'string' ? -1 : undefined).replaceAll("''", "'");
