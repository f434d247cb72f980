import { refusal } from '#shared/problem/refusal';
import { applyEdits } from '#shared/text/edit/text-edits';
import { readableText } from '#shared/text/stray-bytes';
import { removalOf, type TextChange } from '../disk/text-change';
import { lineNumbers, eachLine, insertingLines, removingLines, type TextLine } from '../disk/text-lines';
import type { Actual } from '../kit/provider';
import type { LineState } from './line';
import { placeFor } from './placement';

export const markerLines = ({ comment, marker = '' }: LineState): [begin: string, end: string] => [
  `${comment} BEGIN ${marker}`.trim(),
  `${comment} END ${marker}`.trim(),
];

const linesOf = (text: string): string[] => Array.from(eachLine(text), (line) => line.text);

interface Block {
  readonly begin: TextLine;
  readonly end: TextLine;
  /** The lines between the markers, made readable. */
  readonly lines: readonly string[];
}

/** Duplicate, unpaired or reversed markers make the block ambiguous. */
function locate(text: string, desired: LineState, path: string): Block | undefined {
  const markers = markerLines(desired);
  const markerOn = (line: TextLine): number =>
    /BEGIN|END/.test(line.text) ? markers.indexOf(readableText(line.text).trim()) : -1;
  const found: TextLine[] = [];
  for (const line of eachLine(text)) if (markerOn(line) >= 0) found.push(line);
  const [begin, end] = found;
  if (!begin) return undefined;
  if (end && found.length === 2 && markerOn(begin) === 0 && markerOn(end) === 1) {
    return { begin, end, lines: linesOf(readableText(text.slice(begin.next, end.start))) };
  }
  throw refusal(
    `The markers of the block '${desired.marker}' in '${path}' are not one pair (line ${lineNumbers(found)}).`,
    'Mend them by hand, so that no other line is taken for a part of the block.',
  );
}

export function findBlock(text: string, desired: LineState, path: string): Actual<LineState> | undefined {
  const block = locate(text, desired, path);
  return block && { block: block.lines.map((line) => `${line}\n`).join('') };
}

export function changeBlock(text: string, desired: LineState, path: string): TextChange {
  const old = locate(text, desired, path);
  const lines = linesOf(desired.block ?? '');
  if (!old) {
    const [begin, end] = markerLines(desired);
    const edits =
      desired._exist === false ? [] : [insertingLines(text, placeFor(text, desired), [begin, ...lines, end])];
    return { text: applyEdits(text, edits), losses: [] };
  }
  const { begin, end } = old;
  const edits =
    desired._exist === false
      ? [removingLines({ start: begin.start, next: end.next })]
      : [insertingLines(text, begin.next, lines), removingLines({ start: begin.next, next: end.start })];
  const named = new Set(lines);
  const losses = old.lines.flatMap((line, index) =>
    named.has(line) || line.trim() === '' ? [] : removalOf('line', `${index + 1} of the block ${desired.marker}`, line),
  );
  return { text: applyEdits(text, edits), losses };
}
