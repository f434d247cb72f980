import type { Range, TextEdit } from '../../problem/diagnostic';
import { equals, isList, isMap, valueAt, type Value } from '../../value/value';
import { insertInBlock, removeFromBlock, replaceInBlock, replaceYamlRoot } from './block-edits';
import { insertInFlow, removeFromFlow, replaceInFlow } from './flow-edits';
import { skip } from './lines';
import { replacing } from './text-edits';
import { contains, type Alias, type Member, type Tree, type TreeNode } from './tree';
import { hasMembers, inlineYaml, suitsLiteral } from './write-yaml';

/** A node and its position in the tree. The root has no `member`, and an empty text has no `node` either. */
export interface TreePosition {
  readonly tree: Tree;
  readonly node: TreeNode | undefined;
  readonly member?: Member;
  readonly inFlow: boolean;
}

export const positionOfMember = (parent: TreePosition, member: Member): TreePosition => ({
  tree: parent.tree,
  node: member.node,
  member,
  inFlow: parent.node?.style === 'flow',
});

export const expandAlias = ({ start, end, value }: Alias): TextEdit => replacing(start, end, inlineYaml(value, true));

const LINE_END = /\r\n?|\n/y;

/**
 * Lines are added and removed along with the line end before them. Where a text mixes line ends, that would give the
 * line above another one, so this moves such an edit to the start of its first line.
 */
function keepingLineEnds({ text, lineEnd }: Tree, edits: readonly TextEdit[]): TextEdit[] {
  return edits.map((edit) => {
    const { start, end } = edit.range;
    const [first, next] = [skip(LINE_END, text, start), skip(LINE_END, text, end)];
    const isOfLines = first > start && next > end && (edit.text === '' || edit.text.startsWith(lineEnd));
    return isOfLines
      ? replacing(first, next, edit.text && edit.text.slice(lineEnd.length) + text.slice(end, next))
      : edit;
  });
}

/** Expands the aliases whose anchor is being removed, so that they keep their value. */
const expandOrphanedAliases = ({ aliases }: Tree, gone: Range): TextEdit[] =>
  aliases
    .filter(({ start, target }) => contains({ ...gone, end: gone.end + 1 }, target) && start >= gone.end)
    .map(expandAlias);

/** A collection that keeps its keys or its length is changed member by member, which keeps the comments in it. */
function replaceMembers(position: TreePosition, node: TreeNode, value: Value): TextEdit[] | undefined {
  const size = isList(value) ? isList(node.value) && value.length : isMap(value) && isMap(node.value) && value.size;
  if (!size || size !== node.members.length || position.tree.aliases.some(({ start }) => contains(node, start))) {
    return undefined;
  }
  if (isMap(node.value) && node.value.size !== size) return undefined;
  const edits: TextEdit[] = [];
  for (const [index, member] of node.members.entries()) {
    const item = valueAt(value, [member.key?.name ?? index]);
    if (item === undefined) return undefined;
    edits.push(...replaceNode(positionOfMember(position, member), item));
  }
  return edits;
}

function rewrite({ tree, node, member, inFlow }: TreePosition, value: Value): TextEdit[] {
  if (inFlow) return replaceInFlow(tree, member, value);
  const isOneLine = hasMembers(value) ? node?.style === 'flow' && node.members.length > 0 : !suitsLiteral(value);
  const isBare = node && node.start < node.end && !tree.text.slice(node.outerStart, node.start).includes('!');
  if (isBare && isOneLine && (node.style === 'inline' || node.style === 'flow')) {
    return [replacing(node.start, node.end, inlineYaml(value, false, tree.text.slice(node.start, node.end)))];
  }
  return member ? replaceInBlock(tree, member, value) : replaceYamlRoot(tree, value);
}

export function replaceNode(position: TreePosition, value: Value): TextEdit[] {
  const { tree, node } = position;
  if (!node) return rewrite(position, value);
  if (equals(node.value, value)) return [];
  const inside = { start: node.start + 1, end: node.end };
  return replaceMembers(position, node, value) ?? [...rewrite(position, value), ...expandOrphanedAliases(tree, inside)];
}

/** `whole` is the collection including the new member, used if the collection has to be rewritten. */
export function insertMember(
  position: TreePosition,
  index: number,
  key: string | undefined,
  value: Value,
  whole: Value,
): TextEdit[] {
  const { tree, node, inFlow } = position;
  const isBlock = node?.style === 'block' && node.members.length > 0;
  // In block style, `[]` and `{}` are just the way to write an empty collection, so they become blocks.
  const staysFlow = node?.style === 'flow' && (inFlow || node.members.length > 0);
  if (!isBlock && !staysFlow) return replaceNode(position, whole);
  return keepingLineEnds(tree, (isBlock ? insertInBlock : insertInFlow)(tree, node, index, key, value));
}

/** `rest` is the collection without the member. */
export function removeMember(position: TreePosition, parent: TreeNode, member: Member, rest: Value): TextEdit[] {
  const { tree } = position;
  if (parent.style === 'block' && parent.members.length === 1) return replaceNode(position, rest);
  const remove = parent.style === 'block' ? removeFromBlock : removeFromFlow;
  return [...keepingLineEnds(tree, remove(tree, parent, member)), ...expandOrphanedAliases(tree, member)];
}
