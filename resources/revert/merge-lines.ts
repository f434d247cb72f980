// The three-way merge of a text by its lines. Unlike diff3, it sees no conflict in changes that are only adjacent.
import { distance } from 'fastest-levenshtein';
import { lineEndOf } from '#shared/text/edit/lines';
import { readableText } from '#shared/text/stray-bytes';
import { findHunks, splitLines, type Hunk } from './hunks';

export interface Versions {
  readonly before: string;
  readonly after: string;
  readonly now: string;
}

export interface Merged {
  /** The text as it is now, without the edit. Where there is a conflict, the edit's `before` has won. */
  readonly text: string;
  /** What was changed by the edit and again later, such as `line 3`. */
  readonly conflicts: readonly string[];
}

type Range = readonly [start: number, end: number];

const ENDS_LINE = /[\r\n]$/;
/** Lines of minified text are long, and their start is enough to tell them apart. */
const COMPARED_CHARACTERS = 200;

const differenceOf = (one = '', other = ''): number =>
  distance(one.slice(0, COMPARED_CHARACTERS), other.slice(0, COMPARED_CHARACTERS));

/** What a line assigns to, even if it is commented out. */
const assignedName = (line = ''): string | undefined => /^[\s#;]*([^\s=]+)\s*=/.exec(line)?.[1];
const firstWord = (line = ''): string | undefined => /^[\s#;]*([^\s=:]+)/.exec(line)?.[1];

/** Whether one line may be an edited form of the other. */
const isAlike = (one = '', other = ''): boolean =>
  (firstWord(one) !== undefined && firstWord(one) === firstWord(other)) ||
  differenceOf(one, other) * 3 < Math.min(Math.max(one.length, other.length), COMPARED_CHARACTERS);

/** A text as lines. Its `keys` compare equal even after an editor has converted the line ends or the encoding. */
class Lines {
  readonly lineEnd: string;
  readonly isEnded: boolean;
  /** Each has its line end, even the last. */
  readonly written: string[];
  readonly keys: string[];

  constructor(text: string, defaultLineEnd = '\n') {
    this.lineEnd = /[\r\n]/.test(text) ? lineEndOf(text) : defaultLineEnd;
    this.isEnded = text === '' || ENDS_LINE.test(text);
    this.written = splitLines(this.isEnded ? text : text + this.lineEnd);
    this.keys = splitLines(readableText(text)).map((line) => line.replace(/\r?\n?$/, ''));
  }

  hasLineEnd(lineEnd: string): boolean {
    return this.lineEnd === lineEnd || this.written.some((line) => /\r?\n?$/.exec(line.slice(-2))?.[0] === lineEnd);
  }

  /** Each index at which these lines stand in a row. */
  find(keys: readonly string[]): number[] {
    const found: number[] = [];
    for (let at = this.keys.indexOf(keys[0] ?? ''); at >= 0; at = this.keys.indexOf(keys[0] ?? '', at + 1)) {
      if (keys.every((key, offset) => this.keys[at + offset] === key)) found.push(at);
    }
    return found;
  }
}

/** Follows the lines of the edit's result to where they are now. */
class Alignment {
  readonly #later: readonly Hunk[];

  constructor(
    private readonly after: Lines,
    private readonly now: Lines,
  ) {
    this.#later = findHunks(after.keys, now.keys);
  }

  isUntouched([start, end]: Range): boolean {
    return !this.#later.some((hunk) => hunk.start < end && hunk.end > start);
  }

  /** Where to put lines back that stood before this one. Lines added at the very top stay above them. */
  placeFor(index: number): number {
    const hunk = this.#later.findLast(({ start }) => start < index || start === 0);
    if (!hunk) return index;
    if (index >= hunk.end) return hunk.newEnd + index - hunk.end;
    return Math.min(hunk.newStart + index - hunk.start, hunk.newEnd);
  }

  /** The later changes that reach the gap before this line. */
  hunksAt(index: number): Hunk[] {
    return this.#later.filter(({ start, end }) => start <= index && index <= end);
  }

  /** What has become of these lines. */
  follow([start, end]: Range): Range {
    const [from] = this.#followLine(start);
    return [from, Math.max(from, this.#followLine(end - 1)[1])];
  }

  /** A line that was replaced, along with its neighbours, has become the replacement that is most like it. */
  #followLine(index: number): Range {
    const hunk = this.#later.findLast(({ start }) => start <= index);
    if (!hunk || index >= hunk.end) {
      const at = hunk ? hunk.newEnd + index - hunk.end : index;
      return [at, at + 1];
    }
    const nearest = (key: string | undefined, { keys }: Lines, [start, end]: Range): number => {
      const differences = keys.slice(start, end).map((each) => differenceOf(key, each));
      return start + differences.indexOf(differences.reduce((a, b) => Math.min(a, b)));
    };
    if (hunk.newStart === hunk.newEnd) return [hunk.newStart, hunk.newStart];
    const at = nearest(this.after.keys[index], this.now, [hunk.newStart, hunk.newEnd]);
    // If that replacement is more like one of the neighbours, this line was just removed.
    const origin = nearest(this.now.keys[at], this.after, [hunk.start, hunk.end]);
    if (origin === index) return isAlike(this.after.keys[index], this.now.keys[at]) ? [at, at + 1] : [at, at];
    return origin < index ? [at + 1, at + 1] : [at, at];
  }
}

interface Undo {
  readonly range: Range;
  readonly lines: readonly string[];
  readonly isConflict?: boolean;
}

/**
 * Puts back lines that the edit removed from before the line `gap`.
 *
 * @param isBack The text has gained these lines since, somewhere.
 */
function putBack(
  lines: readonly string[],
  keys: readonly string[],
  gap: number,
  isBack: boolean,
  now: Lines,
  alignment: Alignment,
): Undo | undefined {
  const near = alignment.hunksAt(gap);
  const added = near.flatMap(({ newStart, newEnd }) =>
    Array.from({ length: newEnd - newStart }, (_, index) => newStart + index),
  );
  const overlapsAdded = (start: number): boolean =>
    added.some((index) => index >= start && index < start + keys.length);
  if (isBack && now.find(keys).some(overlapsAdded)) return undefined;

  const names = keys.flatMap((key) => assignedName(key) ?? []);
  const successor = added.find((index) => names.includes(assignedName(now.keys[index]) ?? ''));
  if (successor !== undefined) return { range: [successor, successor + 1], lines, isConflict: true };
  // Without the lines on both sides, such as its section or its block, a line may mean something else.
  const isOrphaned = near.some(({ start, end, newStart, newEnd }) => start < gap && gap < end && newEnd - newStart < 2);
  const at = alignment.placeFor(gap);
  return { range: [at, at], lines, isConflict: isBack || isOrphaned };
}

/** Undoes one hunk of the edit. Gives nothing if that has been done already. */
function undoHunk(
  hunk: Hunk,
  [before, after, now]: readonly [Lines, Lines, Lines],
  alignment: Alignment,
): Undo | undefined {
  const written: Range = [hunk.newStart, hunk.newEnd];
  const [oldKeys, newKeys] = [before.keys.slice(hunk.start, hunk.end), after.keys.slice(...written)];
  const old = before.written.slice(hunk.start, hunk.end);
  const isConverted = !now.hasLineEnd(after.lineEnd) && !now.hasLineEnd(before.lineEnd);
  const lines = isConverted ? old.map((line) => line.replace(/\r?\n?$/, now.lineEnd)) : old;
  const isBack = oldKeys.length > 0 && now.find(oldKeys).length > after.find(oldKeys).length;
  if (newKeys.length === 0) return putBack(lines, oldKeys, hunk.newStart, isBack, now, alignment);

  const [wasAt, isAt] = [after.find(newKeys), now.find(newKeys)];
  const range = alignment.follow(written);
  // With fewer of these lines than the edit left, the diff may have paired ours with one that was there before.
  if (alignment.isUntouched(written))
    return isAt.length < wasAt.length && (isBack || lines.length === 0) ? undefined : { range, lines };
  const [movedTo] = isAt;
  if (movedTo !== undefined && isAt.length === 1 && wasAt.length === 1)
    return { range: [movedTo, movedTo + newKeys.length], lines };
  return isBack || (lines.length === 0 && range[0] === range[1]) ? undefined : { range, lines, isConflict: true };
}

/** Puts back the line end or the encoding of lines in which the edit changed nothing else. */
function undoRespellings(
  hunks: readonly Hunk[],
  [before, after, now]: readonly [Lines, Lines, Lines],
  alignment: Alignment,
): Undo[] {
  const undos: Undo[] = [];
  let [old, index] = [0, 0];
  for (const hunk of [...hunks, { newStart: after.keys.length, end: 0, newEnd: 0 }]) {
    for (; index < hunk.newStart; old++, index++) {
      if (before.written[old] === after.written[index]) continue;
      const range = alignment.follow([index, index + 1]);
      const isAsWritten = range[1] > range[0] && now.written[range[0]] === after.written[index];
      if (isAsWritten) undos.push({ range, lines: before.written.slice(old, old + 1) });
    }
    [old, index] = [hunk.end, hunk.newEnd];
  }
  return undos;
}

/** Takes the edit that led from `before` to `after` out of `now`. */
export function mergeLines(versions: Versions): Merged {
  const after = new Lines(versions.after);
  const [before, now] = [new Lines(versions.before, after.lineEnd), new Lines(versions.now, after.lineEnd)];
  const alignment = new Alignment(after, now);
  const hunks = findHunks(before.keys, after.keys);
  const undos = hunks
    .flatMap((hunk) => undoHunk(hunk, [before, after, now], alignment) ?? [])
    .concat(undoRespellings(hunks, [before, after, now], alignment))
    .sort((a, b) => a.range[0] - b.range[0]);

  const parts: string[] = [];
  let done = 0;
  for (const { range, lines } of undos) {
    parts.push(now.written.slice(done, range[0]).join(''), lines.join(''));
    done = Math.max(done, range[1]);
  }
  const text = parts.join('') + now.written.slice(done).join('');

  // The edit may have ended the last line in order to add one after it, or removed a last line that had no end.
  const reachesEnd = now.keys.at(-1) === after.keys.at(-1) || (undos.length > 0 && done === now.keys.length);
  const endsAsBefore = reachesEnd && now.isEnded === after.isEnded;
  const isEnded = endsAsBefore ? before.isEnded : now.isEnded;
  return {
    text: isEnded ? text : text.replace(/(?:\r\n|[\r\n])$/, ''),
    conflicts: undos.flatMap(({ range, isConflict }) => (isConflict ? `line ${range[0] + 1}` : [])),
  };
}
