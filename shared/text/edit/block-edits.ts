import type { Range, TextEdit } from '../../problem/diagnostic';
import type { Value } from '../../value/value';
import { columnOf, endOfLine, endOfLineBefore, skip, startOfLine, startOfNextLine, startsLine } from './lines';
import { inserting, replacing } from './text-edits';
import type { Member, Tree, TreeNode } from './tree';
import { blockLines, blockStyleOf, indented, linesAfter, memberLines } from './write-yaml';

// Edits of YAML's block style, where a member is a run of whole lines.

const BLANK_LINES = /(?:(?:\r?\n|\r(?!\n))[ \t]*(?=[\r\n]))*/y;
const BLOCK_HEADER = /[|>][-+\d]*/y;
const PROPERTIES_ON_LINE = /(?:[ \t]+[&!]\S*)*/y;

const onNewLines = ({ lineEnd }: Tree, lines: readonly string[], column: number): string =>
  indented(lines, column)
    .map((line) => lineEnd + line)
    .join('');

/**
 * A block scalar would absorb an indented comment, or a line of spaces, that follows it. With no line end after it,
 * programs disagree on whether its value has one.
 */
const allowsLiteral = (following: string): boolean =>
  following !== '' && !/^[\r\n]*[ \t]+(?:[#\r\n]|$)/.test(following);

/** Whether the node ends in a `|+` scalar. Blank lines after one are part of its value, so none may be added. */
function keepsBlankLines(text: string, { style, start, members }: TreeNode): boolean {
  const last = members.at(-1);
  if (style === 'block' && last) return keepsBlankLines(text, last.node);
  return style === 'block-scalar' && text.slice(start, skip(BLOCK_HEADER, text, start)).includes('+');
}

/** The end of a member's last line, including the comments below it that are indented further. */
function lastLineEnd(text: string, member: Member): number {
  const deeperComments = String.raw`(?:[ \t\r\n]*[\r\n] {${columnOf(text, member.start) + 1},}#[^\r\n]*)*`;
  return skip(new RegExp(deeperComments, 'y'), text, endOfLine(text, member.end));
}

/** The start of a member, including the comments directly above it, unless they are the file's header. */
function startWithComments(text: string, member: Member, floor: number): number {
  const margin = `${' '.repeat(columnOf(text, member.start))}#`;
  let start = member.start;
  while (startsLine(text, start)) {
    if (startOfLine(text, start) === 0) return member.start;
    const above = startOfLine(text, endOfLineBefore(text, start));
    if (above < floor || !text.startsWith(margin, above)) break;
    start = above + margin.length - 1;
  }
  return start;
}

export function replaceInBlock(tree: Tree, member: Member, value: Value): TextEdit[] {
  const { text } = tree;
  const { node, afterIndicator } = member;
  const startsBelow = node.start > endOfLine(text, afterIndicator);
  const end = endOfLine(text, node.end);
  // A comment on the first line stays there, and so do the comments between that line and a value below it.
  let headEnd = node.style === 'block' ? end : node.end;
  if (node.style === 'block-scalar') headEnd = skip(BLOCK_HEADER, text, node.start);
  if (startsBelow) headEnd = skip(PROPERTIES_ON_LINE, text, afterIndicator);
  const headLineEnd = endOfLine(text, headEnd);
  const firstBelow = node.outerStart > headLineEnd ? node.outerStart : node.start;
  const bodyStart = startsBelow ? endOfLineBefore(text, firstBelow) : headLineEnd;

  const style = blockStyleOf(tree, bodyStart === headLineEnd && allowsLiteral(text.slice(end)));
  const [head, ...body] = linesAfter(member.key ? ':' : '-', value, style, node.anchor);
  return [
    replacing(afterIndicator, headEnd, head),
    replacing(bodyStart, end, onNewLines(tree, body, columnOf(text, member.start))),
  ];
}

export function replaceYamlRoot(tree: Tree, value: Value): TextEdit[] {
  const { text, root, lineEnd } = tree;
  const [start, end] = root && root.outerStart < root.end ? [root.outerStart, root.end] : [text.length, text.length];
  const lines = blockLines(value, blockStyleOf(tree, text.slice(end).trim() === '' && allowsLiteral(text.slice(end))));
  const before = columnOf(text, start) > 0 ? lineEnd : '';
  return [replacing(start, end, before + lines.join(lineEnd) + (start === end ? lineEnd : ''))];
}

export function insertInBlock(tree: Tree, parent: TreeNode, index: number, key: string | undefined, value: Value) {
  const { text, lineEnd } = tree;
  const { members } = parent;
  const [first, second] = members;
  const previous = members[index - 1];
  const column = columnOf(text, parent.start);
  const firstEnd = first && second && key === undefined ? lastLineEnd(text, first) : text.length;
  // If the items are separated by blank lines, as instances often are, separate the new one too.
  const gap = skip(BLANK_LINES, text, firstEnd) > firstEnd ? lineEnd : '';
  if (previous) {
    const at = lastLineEnd(text, previous);
    const lines = memberLines(key, value, blockStyleOf(tree, allowsLiteral(text.slice(at))));
    return [inserting(at, (keepsBlankLines(text, previous.node) ? '' : gap) + onNewLines(tree, lines, column))];
  }
  const lines = onNewLines(tree, memberLines(key, value, blockStyleOf(tree, true)), column).trimStart();
  const at = first ? startWithComments(text, first, 0) : parent.start;
  return [inserting(at, lines + gap + lineEnd + ' '.repeat(column))];
}

/** Removes a member that has siblings. Comments above it stay, since they may also describe the siblings. */
export function removeFromBlock({ text }: Tree, { members }: TreeNode, member: Member): TextEdit[] {
  const index = members.indexOf(member);
  const [previous, next] = [members[index - 1], members[index + 1]];
  const end = lastLineEnd(text, member);
  const afterBlanks = skip(BLANK_LINES, text, end);
  if (!previous) {
    const isAdjacent = next && text.slice(end, next.start).trim() === '';
    if (isAdjacent) return [replacing(member.start, next.start, '')];
    if (!startsLine(text, member.start)) return [replacing(member.start, end, '')];
    return [replacing(startOfLine(text, member.start), startOfNextLine(text, end), '')];
  }
  const start = endOfLineBefore(text, member.start);
  if (keepsBlankLines(text, previous.node)) return [replacing(start, afterBlanks, '')];
  // Keep the blank lines on only one side of the removed member.
  const beforeBlanks = endOfLine(text, text.slice(0, start).trimEnd().length);
  const dropsBlanks = afterBlanks > end || (!next && text.slice(end).trim() === '');
  return [replacing(dropsBlanks ? Math.max(beforeBlanks, endOfLine(text, previous.end)) : start, end, '')];
}

/** The lines of each item, with the comments above it. These move together when items are reordered. */
export function blockSlots({ text }: Tree, { members }: TreeNode): (Range & { readonly text: string })[] {
  const isGreedy = members.some(({ node }) => keepsBlankLines(text, node));
  return members.map((member, index) => {
    const previous = members[index - 1];
    const [start, end] = [startWithComments(text, member, previous?.end ?? 0), lastLineEnd(text, member)];
    return { start, end: isGreedy ? skip(BLANK_LINES, text, end) : end, text: text.slice(start, end) };
  });
}
