import type { LineState } from './line';

/** The line index at which to insert a new line or block. */
export function placeFor(lines: readonly string[], { after, before }: LineState): number {
  const source = after ?? before;
  if (source === undefined) return lines.length;
  const pattern = new RegExp(source);
  const matches = (line: string): boolean => pattern.test(line);
  const found = after === undefined ? lines.findIndex(matches) : lines.findLastIndex(matches);
  if (found < 0) return lines.length;
  return after === undefined ? found : found + 1;
}
