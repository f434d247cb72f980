import type { Place, Range } from '../problem/diagnostic';
import type { Encoding } from './encoding';

/** A text, and the name that messages give it: a path as the user wrote it, or a label such as `<stdin>`. */
export interface Source {
  readonly file: string;
  readonly text: string;
  /** How the text was stored, if it was read from bytes. */
  readonly encoding?: Encoding;
  /** The text may hold secrets, so no message quotes it. */
  readonly confidential?: boolean;
}

const MAX_EXCERPT_LENGTH = 400;
const lineStartsBySource = new WeakMap<Source, number[]>();

function lineStartsOf(source: Source): number[] {
  let starts = lineStartsBySource.get(source);
  if (!starts) {
    starts = [0, ...Array.from(source.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    lineStartsBySource.set(source, starts);
  }
  return starts;
}

export function placeIn(source: Source, range: Range): Place {
  const starts = lineStartsOf(source);
  let [line, beyond] = [0, starts.length];
  while (beyond - line > 1) {
    const middle = (line + beyond) >> 1;
    if ((starts[middle] ?? 0) <= range.start) line = middle;
    else beyond = middle;
  }
  const [start, end] = [starts[line] ?? 0, starts[line + 1] ?? source.text.length];
  const place = { file: source.file, line: line + 1, column: range.start - start + 1, range };
  if (source.confidential || end - start > MAX_EXCERPT_LENGTH) return place;
  return { ...place, excerpt: source.text.slice(start, end).trimEnd() };
}
