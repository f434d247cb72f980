import type { TextEdit } from '../../problem/diagnostic';
import { formatJson } from '../../value/json';
import { isList, isMap, type Value } from '../../value/value';
import { endOfLine, endOfLineBefore, indentationAt, skip, startsLine } from './lines';
import { inserting, replacing } from './text-edits';
import { TRIVIA, type Member, type Tree, type TreeNode } from './tree';
import { inlineYaml } from './write-yaml';

// Edits of JSON and of YAML's flow style, where members stand between brackets and commas.

const COMMENTS_TO_END_OF_LINE = {
  json: /(?:[ \t]|\/\*.*?\*\/)*(?:\/\/.*)?(?=[\r\n])/y,
  yaml: /[ \t]*(?:#[^\r\n]*)?(?=[\r\n])/y,
};

const spansLines = (text: string, { start, end }: TreeNode): boolean => endOfLine(text, start) < end;

/** One step of indentation, or nothing for a text that is all on one line. */
function stepOf({ text, root }: Tree): string {
  const first = root?.members[0];
  if (!root || !first) return '  ';
  return spansLines(text, root) ? (/[\r\n]([ \t]+)["[{\w]/.exec(text)?.[1] ?? '  ') : '';
}

/** The space after a colon or a comma: none if the JSON text has none after its first one. */
const spaceOf = ({ text, format }: Tree): string => (format === 'json' && /^[^:,]*[:,]\S/.test(text) ? '' : ' ');

function inlineJson(value: Value, space: string): string {
  if (isList(value)) return `[${value.map((item) => inlineJson(item, space)).join(`,${space}`)}]`;
  if (!isMap(value)) return formatJson(value);
  const entries = Array.from(value, ([key, item]) => `${formatJson(key)}:${space}${inlineJson(item, space)}`);
  return `{${entries.join(`,${space}`)}}`;
}

/** Formats a value. JSON is spread over several lines only if `margin` is given. */
function written(tree: Tree, value: Value, margin: string | undefined, replaced?: string): string {
  if (tree.format === 'yaml') return inlineYaml(value, true, replaced);
  const step = stepOf(tree);
  if (margin === undefined || step === '') return inlineJson(value, spaceOf(tree));
  return formatJson(value, step).replaceAll('\n', tree.lineEnd + margin);
}

export function replaceInFlow(tree: Tree, member: Member | undefined, value: Value): TextEdit[] {
  const { text, root, lineEnd } = tree;
  const node = member?.node ?? root;
  if (!node) {
    const before = startsLine(text, text.length) ? '' : lineEnd;
    return [inserting(text.length, before + written(tree, value, '') + lineEnd)];
  }
  const start = member?.start ?? node.start;
  const wasOneLine = node.members.length > 0 && !spansLines(text, node);
  const margin = startsLine(text, start) && !wasOneLine ? indentationAt(text, start) : undefined;
  const space = tree.format === 'yaml' && member?.key && node.outerStart === member.afterIndicator ? ' ' : '';
  const anchor = node.anchor === undefined ? '' : `&${node.anchor} `;
  const content = written(tree, value, margin, text.slice(node.start, node.end));
  return [replacing(node.outerStart, node.end, space + anchor + content)];
}

/** The offset of the comma that follows the member, if one does. */
function commaAfter({ text, format }: Tree, member: Member | undefined): number | undefined {
  const at = member && skip(TRIVIA[format], text, member.end);
  return at !== undefined && text[at] === ',' ? at : undefined;
}

function memberText(tree: Tree, key: string | undefined, value: Value, margin: string | undefined): string {
  return (key === undefined ? '' : `${written(tree, key, undefined)}:${spaceOf(tree)}`) + written(tree, value, margin);
}

function insertInEmpty(tree: Tree, parent: TreeNode, key: string | undefined, value: Value): TextEdit[] {
  const { text, lineEnd } = tree;
  const [open, close] = [parent.start + 1, parent.end - 1];
  const step = tree.format === 'json' ? stepOf(tree) : '';
  if (step === '') return [inserting(open, memberText(tree, key, value, undefined))];
  const margin = indentationAt(text, parent.start);
  const line = lineEnd + margin + step + memberText(tree, key, value, margin + step);
  return [replacing(open + text.slice(open, close).trimEnd().length, close, line + lineEnd + margin)];
}

export function insertInFlow(tree: Tree, parent: TreeNode, index: number, key: string | undefined, value: Value) {
  const { text, lineEnd, format } = tree;
  const [previous, next] = [parent.members[index - 1], parent.members[index]];
  const model = previous ?? next;
  if (!model) return insertInEmpty(tree, parent, key, value);
  const margin = startsLine(text, model.start) ? indentationAt(text, model.start) : undefined;
  const separator = margin === undefined ? spaceOf(tree) : lineEnd + margin;
  const member = memberText(tree, key, value, margin);
  if (!previous) {
    if (margin === undefined) return [inserting(model.start, `${member},${separator}`)];
    return [inserting(skip(COMMENTS_TO_END_OF_LINE[format], text, parent.start + 1), `${separator}${member},`)];
  }
  const comma = commaAfter(tree, previous);
  const after = comma === undefined ? previous.end : comma + 1;
  const at = margin === undefined ? after : skip(COMMENTS_TO_END_OF_LINE[format], text, after);
  if (comma !== undefined) return [inserting(at, `${separator}${member},`)];
  return [inserting(previous.end, ','), inserting(at, separator + member)];
}

export function removeFromFlow(tree: Tree, parent: TreeNode, member: Member): TextEdit[] {
  const { text, format } = tree;
  const comma = commaAfter(tree, member);
  const around = text.slice(parent.start + 1, member.start) + text.slice(member.end, parent.end - 1);
  if (/^[\s,]*$/.test(around)) return [replacing(parent.start + 1, parent.end - 1, '')];

  // Removing the last member also removes the comma before it. A comma that is not adjacent needs its own edit.
  const own = comma ?? commaAfter(tree, parent.members[parent.members.indexOf(member) - 1]);
  const isNear = comma !== undefined && skip(/[ \t]*/y, text, member.end) === comma;
  const commaEdits = own === undefined || isNear ? [] : [replacing(own, own + 1, '')];
  const end = isNear ? comma + 1 : member.end;
  const lineEnd = skip(COMMENTS_TO_END_OF_LINE[format], text, end);
  const endsLine = lineEnd === endOfLine(text, lineEnd);
  if (startsLine(text, member.start)) {
    if (endsLine) return [...commaEdits, replacing(endOfLineBefore(text, member.start), lineEnd, '')];
  } else if (!isNear || endsLine) {
    return [...commaEdits, replacing(text.slice(0, member.start).trimEnd().length, end, '')];
  }
  return [...commaEdits, replacing(member.start, skip(/[ \t]*/y, text, end), '')];
}
