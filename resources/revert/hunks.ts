import { diffArrays } from 'diff';

/** The lines from `start` to `end` of one text were replaced by those from `newStart` to `newEnd` of another. */
export interface Hunk {
  readonly start: number;
  readonly end: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** The cost of a diff grows with the square of this. Past it, the texts are split and each half is compared. */
const MAX_CHANGED_LINES = 500;

/** The lines with their line ends. Only the last may lack one. */
export const splitLines = (text: string): string[] => text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];

/** How many items the two have in common at their start, and then at their end. */
export function commonEnds(one: ArrayLike<unknown>, other: ArrayLike<unknown>): [head: number, tail: number] {
  const most = Math.min(one.length, other.length);
  let [head, tail] = [0, 0];
  while (head < most && one[head] === other[head]) head++;
  while (tail < most - head && one[one.length - 1 - tail] === other[other.length - 1 - tail]) tail++;
  return [head, tail];
}

export function findHunks(lines: readonly string[], newLines: readonly string[]): Hunk[] {
  const [head, tail] = commonEnds(lines, newLines);
  const [end, newEnd] = [lines.length - tail, newLines.length - tail];
  const parts = diffArrays(lines.slice(head, end), newLines.slice(head, newEnd), { maxEditLength: MAX_CHANGED_LINES });
  if (!parts) return splitAtAnchor(lines, newLines, { start: head, end, newStart: head, newEnd });

  const hunks: Hunk[] = [];
  let [at, newAt] = [head, head];
  for (const { added, removed, count } of parts) {
    const [start, newStart] = [at, newAt];
    if (!added) at += count;
    if (!removed) newAt += count;
    if (!added && !removed) continue;
    // A removal and the addition that follows it are one hunk.
    const joined = hunks.at(-1)?.end === start ? hunks.pop() : undefined;
    hunks.push({ start, newStart, ...joined, end: at, newEnd: newAt });
  }
  return hunks;
}

/** Compares what is before and after a line near the middle that each text has just once. Without one, all is one hunk. */
function splitAtAnchor(lines: readonly string[], newLines: readonly string[], whole: Hunk): Hunk[] {
  const placesIn = (all: readonly string[], start: number, end: number): Map<string, number> => {
    const places = new Map<string, number>();
    for (const [index, line] of all.slice(start, end).entries())
      places.set(line, places.has(line) ? -1 : start + index);
    return places;
  };
  const newPlaces = placesIn(newLines, whole.newStart, whole.newEnd);
  const anchors = [...placesIn(lines, whole.start, whole.end)]
    .map(([line, at]) => [at, newPlaces.get(line) ?? -1] as const)
    .filter(([at, newAt]) => at >= 0 && newAt >= 0);
  const [at, newAt] = anchors[anchors.length >> 1] ?? [];
  if (at === undefined || newAt === undefined) return [whole];
  const within = (start: number, end: number, newStart: number, newEnd: number): Hunk[] =>
    findHunks(lines.slice(start, end), newLines.slice(newStart, newEnd)).map((hunk) => ({
      start: hunk.start + start,
      end: hunk.end + start,
      newStart: hunk.newStart + newStart,
      newEnd: hunk.newEnd + newStart,
    }));
  return [...within(whole.start, at, whole.newStart, newAt), ...within(at + 1, whole.end, newAt + 1, whole.newEnd)];
}
