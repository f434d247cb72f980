// An edit as the bytes that it replaced. With these, the history needs one copy of a file for any number of edits.
import type { Splice } from '#shared/history/records';
import { commonEnds, findHunks, splitLines } from './hunks';

/** Latin-1 gives one character for each byte. */
const linesIn = (bytes: Uint8Array): string[] => splitLines(Buffer.from(bytes).toString('latin1'));

/** The splices hold as little as they can of the text around the change, which may be private. */
export function findSplices(before: Uint8Array, after: Uint8Array): Splice[] {
  const [head, tail] = commonEnds(before, after);
  const lines = linesIn(before.subarray(head, before.length - tail));
  const newLines = linesIn(after.subarray(head, after.length - tail));
  let [line, offset] = [0, head];
  return findHunks(lines, newLines).map(({ start, end, newStart, newEnd }) => {
    while (line < start) offset += lines[line++]?.length ?? 0;
    const [removed, added] = [lines.slice(start, end).join(''), newLines.slice(newStart, newEnd).join('')];
    const [same, sameAtEnd] = commonEnds(removed, added);
    const insert = Buffer.from(added.slice(same, added.length - sameAtEnd), 'latin1').toString('base64');
    return { at: offset + same, remove: removed.length - same - sameAtEnd, insert };
  });
}

export function applySplices(before: Uint8Array, splices: readonly Splice[]): Uint8Array {
  const parts: Uint8Array[] = [];
  let done = 0;
  for (const { at, remove, insert } of splices) {
    parts.push(before.subarray(done, at), Buffer.from(insert, 'base64'));
    done = at + remove;
  }
  return Buffer.concat([...parts, before.subarray(done)]);
}

/** The splices that lead back from the result of these to `before`. */
export function invertSplices(before: Uint8Array, splices: readonly Splice[]): Splice[] {
  let shift = 0;
  return splices.map(({ at, remove, insert }) => {
    const inserted = Buffer.byteLength(insert, 'base64');
    const inverse = {
      at: at + shift,
      remove: inserted,
      insert: Buffer.from(before.subarray(at, at + remove)).toString('base64'),
    };
    shift += inserted - remove;
    return inverse;
  });
}
