const isBreak = (character: string | undefined): boolean => character === '\n' || character === '\r';

/** The line end that the text uses. */
export const lineEndOf = (text: string): string => /\r\n?|\n/.exec(text)?.[0] ?? '\n';

export function startOfLine(text: string, offset: number): number {
  let at = offset;
  while (at > 0 && !isBreak(text[at - 1])) at--;
  return at;
}

/** Where the line's break begins, or the end of the text. */
export function endOfLine(text: string, offset: number): number {
  let at = offset;
  while (at < text.length && !isBreak(text[at])) at++;
  return at;
}

/** Where the break before the line begins. */
export function endOfLineBefore(text: string, offset: number): number {
  const start = startOfLine(text, offset);
  return Math.max(0, start - (text.endsWith('\r\n', start) ? 2 : 1));
}

/** The offset after what a sticky pattern matches at `offset`, or `offset` itself if it does not match. */
export function skip(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

export const startOfNextLine = (text: string, offset: number): number =>
  skip(/\r\n?|\n/y, text, endOfLine(text, offset));

export const columnOf = (text: string, offset: number): number => offset - startOfLine(text, offset);

export function indentationAt(text: string, offset: number): string {
  const start = startOfLine(text, offset);
  return text.slice(start, skip(/[ \t]*/y, text, start));
}

export const startsLine = (text: string, offset: number): boolean =>
  indentationAt(text, offset).length >= columnOf(text, offset);
