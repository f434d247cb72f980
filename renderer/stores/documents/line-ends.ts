const LINE_END = /\r\n?|\n/g;

export const lineEndName = (text: string): 'CRLF' | 'LF' => (text.includes('\r') ? 'CRLF' : 'LF');

/** Converts all line ends to the most common kind. Monaco does the same, and its offsets must match our text. */
export function withUniformLineEnds(text: string): string {
  if (!text.includes('\r')) return text;
  const ends = text.match(LINE_END) ?? [];
  const windowsEnds = ends.filter((end) => end === '\r\n').length;
  return text.replace(LINE_END, windowsEnds * 2 > ends.length ? '\r\n' : '\n');
}
