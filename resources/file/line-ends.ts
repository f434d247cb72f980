export const LINE_END_NAMES = ['LF', 'CRLF', 'CR'] as const;
type LineEndName = (typeof LINE_END_NAMES)[number];

const LINE_ENDS: Record<LineEndName, string> = { LF: '\n', CRLF: '\r\n', CR: '\r' };

export const withLineEnds = (text: string, name: LineEndName | undefined): string =>
  name === undefined ? text : text.replace(/\r\n?|\n/g, LINE_ENDS[name]);

/** The line ends that the text has throughout, if they are all alike. A text of one line has whichever is asked for. */
export const lineEndsOf = (text: string, asked: LineEndName): LineEndName | undefined =>
  [asked, ...LINE_END_NAMES].find((name) => withLineEnds(text, name) === text);
