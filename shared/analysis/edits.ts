import { within, writtenAt, type Origin } from '../document/origin';
import type { Diagnostic, Range, TextEdit } from '../problem/diagnostic';
import { formatYaml } from '../text/format-yaml';
import { formatJson } from '../value/json';
import { isList, isMap, type Value } from '../value/value';

// The small edits of quick fixes. Each gives `undefined` where it cannot be sure to leave the rest as it is.

export type Fix = NonNullable<Diagnostic['fix']>;

export function fixOf(title: string, ...edits: (TextEdit | undefined)[]): Fix | undefined {
  return edits.every((edit) => edit !== undefined) ? { title, edits } : undefined;
}

const textOf = ({ parsed }: Origin): string => parsed.source.text;
const rangeOf = ({ parsed, path }: Origin, part?: 'key'): Range => parsed.rangeOf(path, part);
const insertAt = (offset: number, text: string): TextEdit => ({ range: { start: offset, end: offset }, text });
export const parentOf = ({ parsed, path }: Origin): Origin => ({ parsed, path: path.slice(0, -1) });
const isFlow = (origin: Origin): boolean => /[[{]/.test(textOf(origin).charAt(rangeOf(origin).start));

export function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && !/[\r\n]/.test(text.charAt(start - 1))) start--;
  return start;
}

export function lineEnd(text: string, offset: number): number {
  let end = offset;
  while (end < text.length && !/[\r\n]/.test(text.charAt(end))) end++;
  return end;
}

/** The end of the last line that a block value is written on. */
function blockEnd(origin: Origin): number {
  const text = textOf(origin);
  let end = Math.max(rangeOf(origin).end, rangeOf(origin, 'key').end);
  while (end > 0 && /\s/.test(text.charAt(end - 1))) end--;
  return lineEnd(text, end);
}

/** A line end of the text's own kind, and the indentation that reaches the offset. */
function breakTo(text: string, offset: number): string {
  return (/\r\n?|\n/.exec(text)?.[0] ?? '\n') + ' '.repeat(offset - lineStart(text, offset));
}

/** A key or string without its quotes. */
export function unquoted(origin: Origin, part?: 'key'): Range {
  const { start, end } = rangeOf(origin, part);
  const quote = /^\\?["']/.exec(textOf(origin).slice(start, start + 2))?.[0].length ?? 0;
  return { start: start + quote, end: end - quote };
}

/** A scalar as it can be written anywhere in the text, even between brackets. */
export function scalarText({ parsed }: Origin, value: Value): string {
  const isPlain = parsed.format === 'yaml' && typeof value === 'string' && /^[\w./$][\w./ -]*$/.test(value);
  return isPlain ? formatYaml(value).trimEnd() : formatJson(value);
}

export const replaceValue = (origin: Origin, value: Value): TextEdit => ({
  range: rangeOf(origin),
  text: scalarText(origin, value),
});

export const replaceKey = (origin: Origin, key: string): TextEdit => ({
  range: rangeOf(origin, 'key'),
  text: scalarText(origin, key),
});

function stepsOf(origin: Origin): (string | number)[] {
  const value = writtenAt(origin);
  return isMap(value) || isList(value) ? [...value.keys()] : [];
}

const blockText = (entry: Value, lineBreak: string): string => formatYaml(entry).trimEnd().replaceAll('\n', lineBreak);

/** Adds a key to the object at the origin, which is made if need be. It goes before the key `before`, or else last. */
export function insertEntry(origin: Origin, key: string, value: Value, before?: string): TextEdit | undefined {
  const [text, written, entry] = [textOf(origin), writtenAt(origin), new Map([[key, value]])];
  const ownKey = origin.path.at(-1);
  if (written === undefined)
    return typeof ownKey === 'string' ? insertEntry(parentOf(origin), ownKey, entry, before) : undefined;
  const steps = stepsOf(origin);
  const last = steps.at(-1);
  if (last === undefined) {
    const { start, end } = rangeOf(origin);
    if (start < end)
      return written === null || isMap(written) ? { range: { start, end }, text: formatJson(entry) } : undefined;
    if (isFlow(parentOf(origin))) return undefined;
    const lineBreak = `${breakTo(text, rangeOf(origin, 'key').start)}  `;
    return insertAt(blockEnd(origin), lineBreak + blockText(entry, lineBreak));
  }
  if (!isMap(written) || text[rangeOf(origin).start] === '*') return undefined;
  const neighbour = within(origin, before !== undefined && written.has(before) ? before : last);
  const isBefore = neighbour.path.at(-1) === before;
  const { start } = rangeOf(neighbour, 'key');
  const lineBreak = breakTo(text, start);
  if (!isFlow(origin)) {
    const lines = blockText(entry, lineBreak);
    return isBefore ? insertAt(start, lines + lineBreak) : insertAt(blockEnd(neighbour), lineBreak + lines);
  }
  const gap = /\S/.test(text.slice(lineStart(text, start), start)) ? ' ' : lineBreak;
  const pair = `${scalarText(origin, key)}: ${formatJson(value)}`;
  return isBefore ? insertAt(start, `${pair},${gap}`) : insertAt(rangeOf(neighbour).end, `,${gap}${pair}`);
}

/** Takes out a key or an item. The only one of its object or array takes that with it. */
export function removeEntry(origin: Origin): TextEdit | undefined {
  const [text, parent] = [textOf(origin), parentOf(origin)];
  const steps = stepsOf(parent);
  if (origin.path.length === 0 || text[rangeOf(parent).start] === '*') return undefined;
  if (steps.length === 1) return removeEntry(parent);
  const position = steps.findIndex((step) => step === origin.path.at(-1));
  const [previous, next] = [steps[position - 1], steps[position + 1]];
  const { start } = rangeOf(origin, 'key');
  const remove = (from: number, end: number): TextEdit => ({ range: { start: from, end }, text: '' });
  const line = lineStart(text, start);
  const ownPrefix = isList(writtenAt(parent)) ? /^ *- +$/ : /^ *$/;
  if (!isFlow(parent) && ownPrefix.test(text.slice(line, start))) {
    const end = blockEnd(origin);
    return remove(line, Math.min(text.length, end + (text.startsWith('\r\n', end) ? 2 : 1)));
  }
  if (next !== undefined) return remove(start, rangeOf(within(parent, next), 'key').start);
  return previous === undefined ? undefined : remove(rangeOf(within(parent, previous)).end, rangeOf(origin).end);
}
