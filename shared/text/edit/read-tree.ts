import type { Node as JsonNode } from 'jsonc-parser';
import { isAlias, isMap, isScalar, isSeq, type Pair, type ParsedNode } from 'yaml';
import { failure } from '../../problem/failure';
import { valueAt, type Value } from '../../value/value';
import { jsonTreeOf, readJsonSyntax } from '../json-syntax';
import { parseText } from '../parse';
import type { Format, Syntax } from '../syntax';
import { readYamlSyntax, yamlKeyText, yamlTreeOf } from '../yaml-syntax';
import { endOfLineBefore, lineEndOf, skip, startOfLine } from './lines';
import { TRIVIA, type Alias, type Member, type Tree, type TreeNode } from './tree';

function jsonNode({ type, offset, length, children = [] }: JsonNode, value: Value): TreeNode {
  const members = children.map((child, index): Member => {
    const [key, item = child] = type === 'object' ? (child.children ?? []) : [];
    const name = String(key?.value);
    const node = jsonNode(item, valueAt(value, [key ? name : index]) ?? null);
    const keyRange = key && { name, start: key.offset, end: key.offset + key.length };
    return { start: child.offset, end: node.end, key: keyRange, afterIndicator: node.start, node };
  });
  const style = type === 'object' || type === 'array' ? 'flow' : 'inline';
  return { style, value, outerStart: offset, start: offset, end: offset + length, members };
}

const PROPERTIES = /(?:[ \t]*[&!][^\s,[\]{}]*)*/y;
const BEFORE_CONTENT = /(?:\s+|#[^\r\n]*|%[^\r\n]*|---(?=\s|$))*/y;

/** The library's tree has no positions for dashes, colons and anchors, so this scans the text between its nodes. */
class YamlTreeReader {
  readonly aliases: Alias[] = [];
  private readonly anchors = new Map<string, number>();

  constructor(private readonly text: string) {}

  /** `from` is the offset just after the dash, colon or bracket that introduces the node. */
  node(parsed: ParsedNode, value: Value, from: number): TreeNode {
    const { anchor, range } = parsed;
    const first = this.after(from);
    const emptyAt = anchor || parsed.tag ? skip(PROPERTIES, this.text, first) : from;
    const [start, end] = range[0] === range[1] ? [emptyAt, emptyAt] : range;
    if (anchor) this.anchors.set(anchor, start);
    if (isAlias(parsed)) this.aliases.push({ start, end, value, target: this.anchors.get(parsed.source) ?? start });
    const leaf = { value, anchor, start, end, outerStart: anchor || parsed.tag ? first : start, members: [] };
    if (isScalar(parsed) && parsed.type?.startsWith('BLOCK')) {
      const endsLine = startOfLine(this.text, end) === end;
      return { ...leaf, style: 'block-scalar', end: endsLine ? endOfLineBefore(this.text, end) : end };
    }
    if (!isMap(parsed) && !isSeq(parsed)) return { ...leaf, style: 'inline' };

    const hasBrackets = this.text[start] === (isMap(parsed) ? '{' : '[');
    const firstOnLine = skip(/ */y, this.text, startOfLine(this.text, start));
    const inside = parsed.flow && hasBrackets ? start + 1 : Math.max(first, firstOnLine);
    const members = this.members(parsed.items, value, inside, parsed.flow ?? false);
    const last = members?.at(-1);
    if (parsed.flow) return members && hasBrackets ? { ...leaf, style: 'flow', members } : { ...leaf, style: 'inline' };
    const block = { ...leaf, style: 'block', outerStart: first, start: inside } as const;
    if (members && last) return { ...block, members, end: last.end };
    return { ...block, end: start + this.text.slice(start, end).trimEnd().length };
  }

  /** Returns `undefined` if a member has an unusual form, such as `? key` or a key with no colon. */
  private members(
    items: readonly (ParsedNode | Pair<ParsedNode, ParsedNode | null>)[],
    value: Value,
    from: number,
    isFlow: boolean,
  ): Member[] | undefined {
    const members: Member[] = [];
    let at = from;
    for (const [index, item] of items.entries()) {
      const start = this.after(at);
      const member = 'key' in item ? this.entry(item, value, start) : this.item(item, value, index, start, isFlow);
      if (member) members.push(member);
      at = member?.end ?? ('key' in item ? (item.value ?? item.key) : item).range[1];
      if (isFlow) at = skip(/,/y, this.text, this.after(at));
    }
    return members.length === items.length ? members : undefined;
  }

  private item(item: ParsedNode, list: Value, index: number, start: number, isFlow: boolean): Member {
    const afterIndicator = isFlow ? start : start + 1;
    const node = this.node(item, valueAt(list, [index]) ?? null, afterIndicator);
    return { start, end: node.end, afterIndicator, node };
  }

  private entry({ key, value }: Pair<ParsedNode, ParsedNode | null>, map: Value, start: number): Member | undefined {
    const name = yamlKeyText(key);
    const colon = this.after(key.range[1]);
    const node = value && this.node(value, valueAt(map, [name ?? '']) ?? null, colon + 1);
    const isUsual = this.text[colon] === ':' && !/^\?\s/.test(this.text.slice(start, start + 2));
    if (name === undefined || !node || !isUsual) return undefined;
    const [keyStart, keyEnd] = key.range;
    return { start, end: node.end, key: { name, start: keyStart, end: keyEnd }, afterIndicator: colon + 1, node };
  }

  private after(offset: number): number {
    return skip(TRIVIA.yaml, this.text, offset);
  }
}

function valueOf({ problems: [problem], value, format }: Syntax): Value {
  if (!problem) return value ?? null;
  throw failure('input', `The text cannot be edited, as it is not valid ${format.toUpperCase()}: ${problem.message}`);
}

const formatOf = (text: string): Format => (/^\s*[{["/]/.test(text) ? parseText({ file: '', text }).format : 'yaml');

/** Whether the text has only white space and comments. */
export const holdsNoValue = (text: string, format: Format): boolean => skip(TRIVIA[format], text, 0) === text.length;

/** Throws on a syntax error, since the result of an edit would be unpredictable. */
export function readTree(text: string, format: Format = formatOf(text)): Tree {
  const tree = { text, format, lineEnd: lineEndOf(text), aliases: [] };
  if (holdsNoValue(text, format)) return { ...tree, root: undefined };
  if (format === 'json') {
    const [value, root] = [valueOf(readJsonSyntax(text)), jsonTreeOf(text)];
    return { ...tree, root: root && jsonNode(root, value) };
  }
  const document = yamlTreeOf(text);
  const value = valueOf(readYamlSyntax(text, document));
  const reader = new YamlTreeReader(text);
  const root = document.contents && reader.node(document.contents, value, skip(BEFORE_CONTENT, text, 0));
  return { ...tree, root: root ?? undefined, aliases: reader.aliases };
}
