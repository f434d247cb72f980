import { diffArrays } from 'diff';
import { endOfLineBefore, startOfLine, startOfNextLine } from '../text/edit/lines';
import { editsBetween } from '../text/edit/text-edits';

export interface DiffLine {
  readonly kind: 'same' | 'removed' | 'added';
  /** Without its line end. Where white space is the whole difference, it is drawn: `·`, `→`, `␍` and `␊`. */
  readonly text: string;
  /** The line's number on each side that has it, counted from 1. */
  readonly beforeLine?: number;
  readonly afterLine?: number;
}

/** Stands for a run of unchanged lines. */
export interface Fold {
  readonly kind: 'folded';
  readonly count: number;
}

interface Block {
  readonly same: string[];
  removed: string[];
  added: string[];
}

/** After this long the diff gives up and shows the whole text as replaced, which is correct but less precise. */
const TIME_LIMIT_MS = 200;
/** Unchanged lines that are shown on each side of a change. */
const CONTEXT = 3;
const DRAWN: Partial<Record<string, string>> = { ' ': '·', '\t': '→', '\r': '␍', '\n': '␊' };

const linesOf = (text: string): string[] => text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
const withoutEnd = (line: string): string => line.replace(/\r?\n?$/, '');
const squeezed = (line: string): string => line.replace(/[\s\u200b]/g, '');

const drawWhiteSpace = (line: string): string =>
  line.replace(/[\s\u200b]/g, (space) => DRAWN[space] ?? `\\u${space.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Each block is some unchanged lines and the change that follows them. */
function blocksOf(before: string[], after: string[]): Block[] {
  const parts = diffArrays(before, after, { timeout: TIME_LIMIT_MS });
  if (!parts) return [{ same: [], removed: before, added: after }];
  let block: Block = { same: [], removed: [], added: [] };
  const blocks = [block];
  for (const { added, removed, value } of parts) {
    if (added) block.added = value;
    else if (removed) block.removed = value;
    else blocks.push((block = { same: value, removed: [], added: [] }));
  }
  return blocks;
}

/** Makes white space visible in changed lines that would otherwise look blank, or the same as on the other side. */
function legible(lines: readonly string[], otherSide: readonly string[]): string[] {
  const twins = new Set(otherSide.map(squeezed)).add('');
  return lines.map((line) => (twins.has(squeezed(line)) ? drawWhiteSpace(line) : withoutEnd(line)));
}

export const differOnlyInWhiteSpace = (before: string, after: string): boolean =>
  before !== after && squeezed(before) === squeezed(after);

/** Every line of both texts, with each removal ahead of the addition that replaces it. */
export function diffLines(before: string, after: string, { drawsWhiteSpace = true } = {}): DiffLine[] {
  const shown = drawsWhiteSpace ? legible : (lines: readonly string[]) => lines.map(withoutEnd);
  let [beforeLine, afterLine] = [0, 0];
  return blocksOf(linesOf(before), linesOf(after)).flatMap(({ same, removed, added }) => [
    ...same.map((line): DiffLine => {
      return { kind: 'same', text: withoutEnd(line), beforeLine: ++beforeLine, afterLine: ++afterLine };
    }),
    ...shown(removed, added).map((text): DiffLine => ({ kind: 'removed', text, beforeLine: ++beforeLine })),
    ...shown(added, removed).map((text): DiffLine => ({ kind: 'added', text, afterLine: ++afterLine })),
  ]);
}

function countLines(text: string): number {
  const lineEnd = /\r\n?|\n/g;
  let count = /[^\r\n]/.test(text.slice(-1)) ? 1 : 0;
  while (lineEnd.test(text)) count++;
  return count;
}

/** How many characters at the start and at the end of both texts are the same lines, and not among the `context`. */
function distantEnds(before: string, after: string, context: number): [head: number, tail: number] {
  const { start, end } = editsBetween(before, after)[0]?.range ?? { start: 0, end: before.length };
  let [head, tail] = [startOfLine(before, start), startOfNextLine(before, end)];
  for (let line = 0; line < context; line++) {
    [head, tail] = [startOfLine(before, endOfLineBefore(before, head)), startOfNextLine(before, tail)];
  }
  return [head, before.length - tail];
}

/**
 * A diff with its unchanged lines folded, for texts of any size: what lies outside the changes is only counted. Gives
 * nothing if the lines that it would show have more than `maxCharacters`.
 */
export function diffFolded(before: string, after: string, maxCharacters: number): (DiffLine | Fold)[] | undefined {
  if (Math.abs(before.length - after.length) > 2 * maxCharacters) return undefined;
  const [head, tail] = distantEnds(before, after, CONTEXT);
  const middleOf = (text: string): string[] => linesOf(text.slice(head, text.length - tail));
  const blocks = blocksOf(middleOf(before), middleOf(after));
  const rows: (DiffLine | Fold)[] = [];
  let [beforeLine, afterLine, size] = [0, 0, 0];
  const fold = (count: number): void => {
    const last = rows.at(-1);
    if (last?.kind === 'folded') rows[rows.length - 1] = { kind: 'folded', count: last.count + count };
    else if (count > 0) rows.push({ kind: 'folded', count });
    [beforeLine, afterLine] = [beforeLine + count, afterLine + count];
  };
  const keep = (lines: readonly string[]): void => {
    for (const line of lines) {
      rows.push({ kind: 'same', text: withoutEnd(line), beforeLine: ++beforeLine, afterLine: ++afterLine });
    }
  };

  fold(countLines(before.slice(0, head)));
  for (const { same, removed, added } of blocks) {
    const followsChange = rows.length > 0 && rows.at(-1)?.kind !== 'folded';
    const first = same.slice(0, followsChange ? CONTEXT : 0);
    const last = removed.length + added.length > 0 ? same.slice(Math.max(first.length, same.length - CONTEXT)) : [];
    for (const lines of [first, last, removed, added]) for (const line of lines) size += withoutEnd(line).length;
    if (size > maxCharacters) return undefined;
    keep(first);
    fold(same.length - first.length - last.length);
    keep(last);
    for (const text of legible(removed, added)) rows.push({ kind: 'removed', text, beforeLine: ++beforeLine });
    for (const text of legible(added, removed)) rows.push({ kind: 'added', text, afterLine: ++afterLine });
  }
  fold(countLines(before.slice(before.length - tail)));
  return rows;
}

/** Keeps `context` unchanged lines on each side of a change, and folds the rest. */
export function foldUnchanged(lines: readonly DiffLine[], context = CONTEXT): (DiffLine | Fold)[] {
  const isNearChange = (index: number): boolean =>
    lines.slice(Math.max(0, index - context), index + context + 1).some(({ kind }) => kind !== 'same');
  const shown: (DiffLine | Fold)[] = [];
  for (const [index, line] of lines.entries()) {
    const last = shown.at(-1);
    if (isNearChange(index)) shown.push(line);
    else if (last?.kind === 'folded') shown[shown.length - 1] = { kind: 'folded', count: last.count + 1 };
    else shown.push({ kind: 'folded', count: 1 });
  }
  return shown;
}
