import type { TextEdit } from '../../problem/diagnostic';

export const replacing = (start: number, end: number, text: string): TextEdit => ({ range: { start, end }, text });
export const inserting = (at: number, text: string): TextEdit => replacing(at, at, text);

/** The ranges refer to `text` as it is, and do not overlap. Insertions at one place keep their order. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let [result, at] = ['', 0];
  for (const edit of edits.toSorted((a, b) => a.range.start - b.range.start || a.range.end - b.range.end)) {
    result += text.slice(at, edit.range.start) + edit.text;
    at = edit.range.end;
  }
  return result + text.slice(at);
}

/** One edit that turns `before` into `after`, without their common prefix and suffix. */
export function editsBetween(before: string, after: string): TextEdit[] {
  if (before === after) return [];
  const shorter = Math.min(before.length, after.length);
  const fromEnd = (text: string, count: number): number => text.charCodeAt(text.length - 1 - count);
  let [head, tail] = [0, 0];
  while (head < shorter && before.charCodeAt(head) === after.charCodeAt(head)) head++;
  // An editor cannot put the end of a range inside a CRLF or a surrogate pair.
  if (/[\r\ud800-\udbff]/.test(before[head - 1] ?? '')) head--;
  while (tail < shorter - head && fromEnd(before, tail) === fromEnd(after, tail)) tail++;
  if (/[\n\udc00-\udfff]/.test(before[before.length - tail] ?? '')) tail--;
  return [replacing(head, before.length - tail, after.slice(head, after.length - tail))];
}

/** The edits of `first`, and then those that `next` makes to the result, as edits of the original text. */
export function chainEdits(text: string, first: readonly TextEdit[], next: (text: string) => TextEdit[]): TextEdit[] {
  const between = applyEdits(text, first);
  return editsBetween(text, applyEdits(between, next(between)));
}
