import { isList, isMap, type Value } from '../../value/value';
import { formatYaml } from '../format-yaml';
import { columnOf } from './lines';
import type { Tree, TreeNode } from './tree';

// eslint-disable-next-line no-control-regex -- only double quotes can hold these
const NEEDS_ESCAPES = /[\u0000-\u001f\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/;

const YAML_1_1_WORD = /^(?:y|n|yes|no|on|off|true|false|null|~|=|<<)$/i;
const YAML_1_1_NUMBER =
  /^[-+]?(?:0[box][\da-f_]+|\.(?:inf|nan)|(?:\d[\d_]*(?::[0-5]?\d)*(?:\.[\d_]*)?|\.[\d_]+)(?:e[-+]?\d+)?)$/i;
const YAML_1_1_DATE = /^\d{4}-\d\d?-\d\d?(?:(?:t|[ \t]+)\d\d?:\d\d:\d\d.*)?$/i;

/** Many programs still read YAML 1.1, where `no` is false, `22:22` is 1342 and `0755` is 493. */
export const needsQuotesInYaml11 = (text: string): boolean =>
  YAML_1_1_WORD.test(text) || YAML_1_1_NUMBER.test(text) || YAML_1_1_DATE.test(text);

/** A noncharacter, which Unicode reserves for a program's internal use. */
const VERBATIM = '\ufdd0';

/** A string that stands for one line of YAML, such as `yes` or `!secret key`, and is written exactly so. */
export const verbatim = (yaml: string): string => VERBATIM + yaml;

/** JSON's escapes are YAML's too, but YAML needs more of them. */
const doubleQuoted = (text: string): string =>
  JSON.stringify(text).replace(
    new RegExp(NEEDS_ESCAPES, 'g'),
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** The indentation style of the text, so that added lines match it. */
export interface BlockStyle {
  readonly mapIndent: number;
  readonly listIndent: number;
  /** Whether text of several lines may be written after a `|`. */
  readonly literals: boolean;
}

function indentUnderKey(text: string, node: TreeNode, isKind: (value: Value) => boolean): number | undefined {
  for (const { key, start, node: child } of node.style === 'block' ? node.members : []) {
    if (key && child.style === 'block' && isKind(child.value))
      return columnOf(text, child.start) - columnOf(text, start);
    const found = indentUnderKey(text, child, isKind);
    if (found !== undefined) return found;
  }
  return undefined;
}

export function blockStyleOf({ text, root }: Tree, literals: boolean): BlockStyle {
  const mapIndent = (root && indentUnderKey(text, root, isMap)) ?? 2;
  return { mapIndent, listIndent: (root && indentUnderKey(text, root, isList)) ?? mapIndent, literals };
}

export const hasMembers = (value: Value): boolean =>
  isList(value) ? value.length > 0 : isMap(value) && value.size > 0;

/** Formats a value on one line, in the quoting style of `replaced`, the text that it replaces. */
export function inlineYaml(value: Value, inFlow: boolean, replaced = ''): string {
  if (isList(value)) return `[${value.map((item) => inlineYaml(item, true)).join(', ')}]`;
  if (isMap(value)) {
    const entries = Array.from(value, ([key, item]) => `${inlineYaml(key, true)}: ${inlineYaml(item, true)}`);
    return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
  }
  // YAML 1.1 takes `1e+21`, without a point, for text.
  if (typeof value !== 'string')
    return formatYaml(value)
      .trimEnd()
      .replace(/^(-?\d+)e/, '$1.0e');
  if (value.startsWith(VERBATIM)) return value.slice(VERBATIM.length);
  if (NEEDS_ESCAPES.test(value) || replaced.startsWith('"')) return doubleQuoted(value);
  if (replaced.startsWith("'")) return `'${value.replaceAll("'", "''")}'`;
  const written = formatYaml(value).slice(0, -1);
  const needsQuotes = written.includes('\n') || needsQuotesInYaml11(value) || (inFlow && /[[\]{},:?]/.test(value));
  return needsQuotes ? doubleQuoted(value) : written;
}

/** Whether a `|` or `|-` block reproduces the text exactly, whatever blank lines follow it. */
export const suitsLiteral = (value: Value): value is string =>
  typeof value === 'string' &&
  /^\S[^]*\n/.test(value) &&
  !/\n\n$|\n[ \t]+(?:\n|$)/.test(value) &&
  !NEEDS_ESCAPES.test(value.replace(/[\n\t]/g, ''));

export const indented = (lines: readonly string[], width: number): string[] =>
  lines.map((line) => (line === '' ? line : ' '.repeat(width) + line));

/** What follows a key's colon or a dash: the rest of that line, then more lines, indented from the key or the dash. */
export function linesAfter(
  indicator: ':' | '-',
  value: Value,
  style: BlockStyle,
  anchor?: string,
): [string, ...string[]] {
  const lead = anchor === undefined ? '' : ` &${anchor}`;
  if (style.literals && suitsLiteral(value)) {
    const lines = value.replace(/\n$/, '').split('\n');
    return [`${lead} ${value.endsWith('\n') ? '|' : '|-'}`, ...indented(lines, style.mapIndent)];
  }
  if (!hasMembers(value)) return [`${lead} ${inlineYaml(value, false)}`];
  const lines = blockLines(value, style);
  if (indicator === ':') return [lead, ...indented(lines, isList(value) ? style.listIndent : style.mapIndent)];
  // On the line of the first key, an anchor would belong to that key.
  return lead ? [lead, ...indented(lines, 2)] : [` ${lines[0] ?? ''}`, ...indented(lines.slice(1), 2)];
}

/** The lines of an object's entry, or of an array's item if there is no key. */
export function memberLines(key: string | undefined, value: Value, style: BlockStyle): string[] {
  const [rest, ...more] = linesAfter(key === undefined ? '-' : ':', value, style);
  return [(key === undefined ? '-' : `${inlineYaml(key, false)}:`) + rest, ...more];
}

export function blockLines(value: Value, style: BlockStyle): string[] {
  if (!hasMembers(value)) return [inlineYaml(value, false)];
  if (isList(value)) return value.flatMap((item) => memberLines(undefined, item, style));
  return isMap(value) ? [...value].flatMap(([key, item]) => memberLines(key, item, style)) : [];
}
