import { refusal } from '#shared/problem/refusal';
import { TextLines } from '../disk/text-lines';
import type { Actual } from '../kit/provider';
import type { LineState } from './line';
import { placeFor } from './placement';

/** The indexes of the lines that match the pattern or equal the desired line, narrowed by `matches`. */
function matching(lines: readonly string[], desired: LineState): number[] {
  const pattern = desired.pattern === undefined ? undefined : new RegExp(desired.pattern);
  const all = lines.flatMap((line, index) => (line === desired.line || pattern?.test(line) ? index : []));
  if (desired._exist === false) return all;
  if (desired.matches === 'first') return all.slice(0, 1);
  return desired.matches === 'last' ? all.slice(-1) : all;
}

export function findLine(text: string, desired: LineState): Actual<LineState> | undefined {
  const { lines } = new TextLines(text);
  const found = matching(lines, desired).map((index) => lines[index]);
  return found.length === 0 ? undefined : { line: found.find((line) => line !== desired.line) ?? desired.line };
}

export function changeLine(text: string, desired: LineState, path: string): string {
  const file = new TextLines(text);
  const indexes = matching(file.lines, desired);
  if (desired._exist !== false) {
    if (desired.line === undefined) throw refusal(`Nothing in '${path}' matches, and there is no 'line' to add.`);
    if (indexes.length > 1 && desired.matches === 'one') {
      const numbers = indexes.slice(0, 10).map((index) => index + 1);
      throw refusal(
        `${indexes.length} lines of '${path}' match (${numbers.join(', ')}${indexes.length > 10 ? ', …' : ''}).`,
        "Narrow the pattern, or set 'matches' to 'first', 'last' or 'all'.",
      );
    }
    const first = indexes.shift();
    if (first === undefined) file.splice(placeFor(file.lines, desired), 0, [desired.line]);
    else file.replace(first, desired.line);
  }
  for (const index of indexes.reverse()) file.splice(index, 1);
  return file.toString();
}
