import type { Range } from '../problem/diagnostic';

// For each quoting style, a pattern that matches the source text of one character of a string's value.
const FOLD = String.raw`[ \t]*(?:\r\n?|\n)\s*`;
const CHARACTER = {
  double: new RegExp(String.raw`(?:\\(?:\r\n?|\n)\s*)?(?:\\(?:x.{2}|u.{4}|U.{8}|.)|${FOLD}|.)`, 'sy'),
  single: new RegExp(`''|${FOLD}|.`, 'sy'),
  plain: new RegExp(`${FOLD}|.`, 'sy'),
};
/** The first line that is not blank sets a block's indentation. */
const BLOCK_HEADER = /^[|>].*(?=\s*[\r\n]( *)\S|)/;
/** An escape for a character that takes two UTF-16 units. */
const WIDE_ESCAPE = /\\U(?!0000)/;

/** How most expressions are written: on one line, in double quotes, and without an escape. */
const VERBATIM = /^"[^\\\r\n]*"$/;

function styleOf(written: string): { start: number; character: RegExp } {
  if (written.startsWith('"')) return { start: 1, character: CHARACTER.double };
  if (written.startsWith("'")) return { start: 1, character: CHARACTER.single };
  const [header, indentation = ''] = BLOCK_HEADER.exec(written) ?? [];
  if (header === undefined) return { start: 0, character: CHARACTER.plain };
  const character = new RegExp(String.raw`(?:\r\n?|\n) {0,${indentation.length}}|.`, 'sy');
  // The line end after the header is no part of the value.
  character.lastIndex = header.length;
  return { start: character.test(written) ? character.lastIndex : header.length, character };
}

/**
 * The offset in `text` of each character of a string's value, and of its end. It accounts for quotes, escapes and
 * folded lines. Blank lines inside a folded string shift the result a little.
 */
export function offsetsInString(text: string, scalar: Range): number[] {
  const written = text.slice(scalar.start, scalar.end);
  const { start, character } = styleOf(written);
  const offsets = [scalar.start + start];
  character.lastIndex = start;
  for (let match = character.exec(written); match; match = character.exec(written)) {
    if (WIDE_ESCAPE.test(match[0])) offsets.push(scalar.start + match.index);
    offsets.push(scalar.start + character.lastIndex);
  }
  return offsets;
}

/** Maps a range in a string's value to the range in the source text. */
export function rangeInString(text: string, scalar: Range, inner: Range): Range {
  const first = scalar.start + 1;
  if (first + inner.end < scalar.end && VERBATIM.test(text.slice(scalar.start, scalar.end))) {
    return { start: first + inner.start, end: first + inner.end };
  }
  const offsets = offsetsInString(text, scalar);
  return { start: offsets[inner.start] ?? scalar.end, end: offsets[inner.end] ?? scalar.end };
}
