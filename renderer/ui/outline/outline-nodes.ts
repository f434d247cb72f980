import type { OutlineNode } from '#shared/language/analysis/outline';

/** Every node, each group followed by its children. */
export const allNodes = (nodes: readonly OutlineNode[]): OutlineNode[] =>
  nodes.flatMap((node) => [node, ...allNodes(node.children)]);

/** The innermost node whose text range contains the offset. */
export function nodeAt(nodes: readonly OutlineNode[], offset: number): OutlineNode | undefined {
  const around = nodes.findLast(({ range }) => range.start <= offset && offset <= range.end);
  return around && (nodeAt(around.children, offset) ?? around);
}

/** The node's enclosing groups, followed by the node itself. Empty if there is no such node. */
export function pathToNode(nodes: readonly OutlineNode[], id: string | undefined): OutlineNode[] {
  const next = nodes.find((node) => node.id === id || id?.startsWith(`${node.id}.`));
  if (!next) return [];
  if (next.id === id) return [next];
  const rest = pathToNode(next.children, id);
  return rest.length > 0 ? [next, ...rest] : [];
}

/** A loop is labelled with its first member's name, which is more readable than its name expression. */
export function labelOf({ name, type, loop }: OutlineNode): string {
  if (loop?.firstName === undefined) return name || type || 'Unnamed instance';
  return loop.count === 1 ? loop.firstName : `${loop.firstName}, …`;
}
