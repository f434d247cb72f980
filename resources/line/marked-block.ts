import { refusal } from '#shared/problem/refusal';
import { TextLines } from '../disk/text-lines';
import type { Actual } from '../kit/provider';
import type { LineState } from './line';
import { placeFor } from './placement';

export const markerLines = ({ comment, marker = '' }: LineState): [begin: string, end: string] => [
  `${comment} BEGIN ${marker}`.trim(),
  `${comment} END ${marker}`.trim(),
];

/** The indexes of the begin and end markers. Duplicate, unpaired or reversed markers make the block ambiguous. */
function locate(lines: readonly string[], desired: LineState, path: string): [begin: number, end: number] | undefined {
  const markers = markerLines(desired);
  const found = lines.flatMap((line, index) => (markers.includes(line.trim()) ? index : []));
  const [begin, end] = found;
  if (begin === undefined) return undefined;
  const isPair = end !== undefined && lines[begin]?.trim() === markers[0] && lines[end]?.trim() === markers[1];
  if (isPair && found.length === 2) return [begin, end];
  throw refusal(
    `The markers of the block '${desired.marker}' in '${path}' are not one pair (line ${found.map((i) => i + 1).join(', ')}).`,
    'Mend them by hand, so that no other line is taken for a part of the block.',
  );
}

export function findBlock(text: string, desired: LineState, path: string): Actual<LineState> | undefined {
  const { lines } = new TextLines(text);
  const markers = locate(lines, desired, path);
  const inside = markers && lines.slice(markers[0] + 1, markers[1]);
  return inside && { block: inside.map((line) => `${line}\n`).join('') };
}

export function changeBlock(text: string, desired: LineState, path: string): string {
  const file = new TextLines(text);
  const markers = locate(file.lines, desired, path);
  const block = new TextLines(desired.block ?? '').lines;
  if (markers) {
    const [begin, end] = markers;
    if (desired._exist === false) file.splice(begin, end - begin + 1);
    else file.splice(begin + 1, end - begin - 1, block);
  } else if (desired._exist !== false) {
    const [begin, end] = markerLines(desired);
    file.splice(placeFor(file.lines, desired), 0, [begin, ...block, end]);
  }
  return file.toString();
}
