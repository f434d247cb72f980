import { writtenAt, type Origin } from '../../document/origin';
import { escapeQuotes } from '../../expression/tokens';
import type { Diagnostic, Range, TextEdit } from '../../problem/diagnostic';
import { removeAt, setAt } from '../../text/edit/edit';
import { readTree } from '../../text/edit/read-tree';
import type { Tree } from '../../text/edit/tree';
import { inlineYaml } from '../../text/edit/write-yaml';
import type { ParsedText } from '../../text/parse';
import { formatJson } from '../../value/json';
import { isList, isMap, type Value } from '../../value/value';
import { isInline } from './inline-text';

// Text edits for quick fixes and renames, addressed by origin. An edit that cannot be made is `undefined`.

export type Fix = NonNullable<Diagnostic['fix']>;

export function fixOf(title: string, ...steps: (TextEdit | TextEdit[] | undefined)[]): Fix | undefined {
  return steps.every((step) => step !== undefined) ? { title, edits: steps.flat() } : undefined;
}

export const parentOf = ({ parsed, path }: Origin): Origin => ({ parsed, path: path.slice(0, -1) });

/** The range of a key or a string, without its quotes. */
export function unquoted({ parsed, path }: Origin, part?: 'key'): Range {
  const { start, end } = parsed.rangeOf(path, part);
  const quote = /^\\?["']/.exec(parsed.source.text.slice(start, start + 2))?.[0].length ?? 0;
  return { start: start + quote, end: end - quote };
}

/** Formats a scalar so that it is valid anywhere in the text, even in flow style. */
export const scalarText = ({ parsed }: Origin, value: Value): string =>
  parsed.format === 'json' ? formatJson(value) : inlineYaml(value, true);

export const replaceValue = (origin: Origin, value: Value): TextEdit => ({
  range: origin.parsed.rangeOf(origin.path),
  text: scalarText(origin, value),
});

export const replaceKey = (origin: Origin, key: string): TextEdit => ({
  range: origin.parsed.rangeOf(origin.path, 'key'),
  text: scalarText(origin, key),
});

const trees = new WeakMap<ParsedText, Tree>();

/** Cached for all the fixes of a text. A document inside a string has no tree: its lines cannot be added or removed. */
function treeOf({ parsed }: Origin): Tree | undefined {
  if (isInline(parsed)) return undefined;
  const tree = trees.get(parsed) ?? readTree(parsed.source.text, parsed.format);
  trees.set(parsed, tree);
  return tree;
}

function canHoldKeys(origin: Origin): boolean {
  const written = writtenAt(origin) ?? null;
  if (written !== null) return isMap(written);
  return origin.path.length === 0 || (typeof origin.path.at(-1) === 'string' && canHoldKeys(parentOf(origin)));
}

/** Adds a key to the object at the origin, creating the object if needed. It goes before the key `before`, or last. */
export function insertEntry(origin: Origin, key: string, value: Value, before?: string): TextEdit[] | undefined {
  const tree = canHoldKeys(origin) ? treeOf(origin) : undefined;
  return tree && setAt(tree, [...origin.path, key], value, tree.format, before);
}

/** Removes a key or an item. If it is the only one, its object or array is removed too. */
export function removeEntry(origin: Origin): TextEdit[] | undefined {
  const [parent, tree] = [writtenAt(parentOf(origin)), treeOf(origin)];
  const isOnly = isMap(parent) ? parent.size === 1 : isList(parent) && parent.length === 1;
  return tree && removeAt(tree, isOnly ? origin.path.slice(0, -1) : origin.path);
}

/** The character that the string at the origin is quoted with, if any. */
function quoteOf({ parsed, path }: Origin): '"' | "'" | undefined {
  const first = parsed.source.text.charAt(parsed.rangeOf(path).start);
  return first === '"' || first === "'" ? first : undefined;
}

/** Escapes text for insertion into the string at the origin. */
export function escapedFor(origin: Origin, text: string): string {
  const quote = quoteOf(origin);
  if (quote === '"') return formatJson(text).slice(1, -1);
  return quote === "'" ? escapeQuotes(text) : text;
}
