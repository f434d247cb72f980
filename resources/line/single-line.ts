import { refusal } from '#shared/problem/refusal';
import { lineEndOf } from '#shared/text/edit/lines';
import { applyEdits, replacing } from '#shared/text/edit/text-edits';
import { hasStrayBytes, readableText } from '#shared/text/stray-bytes';
import { removalOf, type TextChange } from '../disk/text-change';
import { eachLine, insertingLines, lineNumbers, removingLines, type TextLine } from '../disk/text-lines';
import type { Actual } from '../kit/provider';
import type { LineState } from './line';
import { placeFor } from './placement';

/** The lines that match the pattern or equal the desired line, narrowed by `matches`. Their text is readable. */
function matching(text: string, desired: LineState): TextLine[] {
  const pattern = desired.pattern === undefined ? undefined : new RegExp(desired.pattern);
  const isMixed = hasStrayBytes(text);
  const all: TextLine[] = [];
  for (const written of eachLine(text)) {
    const line = isMixed ? { ...written, text: readableText(written.text) } : written;
    if (line.text === desired.line || pattern?.test(line.text)) all.push(line);
  }
  if (desired._exist === false) return all;
  if (desired.matches === 'first') return all.slice(0, 1);
  return desired.matches === 'last' ? all.slice(-1) : all;
}

export function findLine(text: string, desired: LineState): Actual<LineState> | undefined {
  const found = matching(text, desired);
  if (found.length === 0) return undefined;
  return { line: found.find((line) => line.text !== desired.line)?.text ?? desired.line };
}

export function changeLine(text: string, desired: LineState, path: string): TextChange {
  const found = matching(text, desired);
  const lossOf = (line: TextLine, index: number) =>
    removalOf('matching line', `${index + 1} of ${found.length}`, line.text);
  if (desired._exist === false) {
    const isNamed = found.length === 1 && found[0]?.text === desired.line;
    return { text: applyEdits(text, found.map(removingLines)), losses: isNamed ? [] : found.map(lossOf) };
  }

  const { line } = desired;
  if (line === undefined) throw refusal(`Nothing in '${path}' matches, and there is no 'line' to add.`);
  if (found.length > 1 && desired.matches === 'one') {
    throw refusal(
      `${found.length} lines of '${path}' match (${lineNumbers(found)}).`,
      "Narrow the pattern, or set 'matches' to 'first', 'last' or 'all'.",
    );
  }
  const [first, ...others] = found;
  if (!first) return { text: applyEdits(text, [insertingLines(text, placeFor(text, desired), [line])]), losses: [] };
  // An empty last line exists only if it has a line ending.
  const written = line === '' && first.end === text.length ? lineEndOf(text) : line;
  const replaced = first.text === line ? [] : [replacing(first.start, first.end, written)];
  return { text: applyEdits(text, [...replaced, ...others.map(removingLines)]), losses: found.map(lossOf).slice(1) };
}
