import { diffArrays } from 'diff';

/** The lines from `start` to `end` of one text were replaced by those from `newStart` to `newEnd` of another. */
export interface Hunk {
  readonly start: number;
  readonly end: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** The cost of a diff grows with the square of this. Past it, all between the first and last change is one hunk. */
const MAX_CHANGED_LINES = 2000;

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
  if (!parts) return [{ start: head, end, newStart: head, newEnd }];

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
