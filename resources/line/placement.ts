import type { LineState } from './line';

/** The index at which something new goes in. */
export function placeFor(lines: readonly string[], { after, before }: LineState): number {
  const source = after ?? before;
  if (source === undefined) return lines.length;
  const pattern = new RegExp(source);
  const matches = (line: string): boolean => pattern.test(line);
  const found = after === undefined ? lines.findIndex(matches) : lines.findLastIndex(matches);
  if (found < 0) return lines.length;
  return after === undefined ? found : found + 1;
}
