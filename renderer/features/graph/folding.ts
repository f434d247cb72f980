import type { Outline, OutlineNode } from '#shared/language/analysis/outline';
import { storePerDocument } from '../../stores/documents/per-document';
import { toggled } from '../../ui/components/tree-rows';
import { allNodes } from '../../ui/outline/outline-nodes';

/** The collapsed groups, by name. Node ids are positional, so they change when an instance is moved or deleted. */
export const foldedGroups = storePerDocument<ReadonlySet<string>>();

const keyOf = ({ type, name, path }: OutlineNode): string => `${path.length} ${type} ${name}`;

export function toggleGroup(documentId: string, group: OutlineNode): void {
  foldedGroups.set(documentId, toggled(foldedGroups.get(documentId) ?? new Set(), keyOf(group)));
}

export function unfold(documentId: string, groups: readonly OutlineNode[]): void {
  for (const group of groups) if (foldedGroups.get(documentId)?.has(keyOf(group))) toggleGroup(documentId, group);
}

/** The outline without what is inside folded groups. */
export function withFolds(outline: Outline, folded: ReadonlySet<string> | undefined): Outline {
  if (!folded?.size) return outline;
  const pruned = (node: OutlineNode): OutlineNode => ({
    ...node,
    children: folded.has(keyOf(node)) ? [] : node.children.map(pruned),
  });
  const nodes = outline.nodes.map(pruned);
  const shown = new Set(allNodes(nodes).map(({ id }) => id));
  return { nodes, edges: outline.edges.filter(({ to }) => shown.has(to)) };
}
