const LINE_END = /\r\n?|\n/g;

export const lineEndName = (text: string): 'CRLF' | 'LF' => (text.includes('\r') ? 'CRLF' : 'LF');

/** Gives every line the commonest line end. The editor holds only one kind, and its offsets must be those of the text. */
export function withUniformLineEnds(text: string): string {
  if (!text.includes('\r')) return text;
  const ends = text.match(LINE_END) ?? [];
  const windowsEnds = ends.filter((end) => end === '\r\n').length;
  return text.replace(LINE_END, windowsEnds * 2 > ends.length ? '\r\n' : '\n');
}
