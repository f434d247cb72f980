export const LINE_END_NAMES = ['LF', 'CRLF', 'CR'] as const;
type LineEndName = (typeof LINE_END_NAMES)[number];

const LINE_ENDS: Record<LineEndName, string> = { LF: '\n', CRLF: '\r\n', CR: '\r' };

export const withLineEnds = (text: string, name: LineEndName | undefined): string =>
  name === undefined ? text : text.replace(/\r\n?|\n/g, LINE_ENDS[name]);

/** The text's line ending, or undefined if they are mixed. A text with no line break matches `asked`. */
export const lineEndsOf = (text: string, asked: LineEndName): LineEndName | undefined =>
  [asked, ...LINE_END_NAMES].find((name) => withLineEnds(text, name) === text);
