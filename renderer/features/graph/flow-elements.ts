import type { Outline, OutlineNode } from '#shared/language/analysis/outline';
import { MarkerType, Position, type Edge, type Node } from '@xyflow/react';
import { edgeId, type Layout, type Point } from '../../ui/outline/graph-layout';
import { labelOf } from '../../ui/outline/outline-nodes';
import { color } from '../../ui/theme/tokens';

export type InstanceFlowNode = Node<{ readonly node: OutlineNode; readonly isOpen: boolean }, 'instance'>;
export type DependencyFlowEdge = Edge<{ readonly route?: readonly Point[]; readonly implied: boolean }, 'dependency'>;

/** Each group comes before its children, as React Flow needs. */
export function flowNodes(nodes: readonly OutlineNode[], layout: Layout, parentId?: string): InstanceFlowNode[] {
  return nodes.flatMap((node) => {
    const box = layout.boxes.get(node.id);
    if (!box) return [];
    const { x, y, width, height } = box;
    const own: InstanceFlowNode = {
      id: node.id,
      type: 'instance',
      parentId,
      data: { node, isOpen: node.children.some(({ id }) => layout.boxes.has(id)) },
      ariaLabel: labelOf(node),
      position: { x, y },
      // With its size and handles known, React Flow need not render an off-screen node to measure it.
      width,
      height,
      measured: { width, height },
      handles: [
        { type: 'target', position: Position.Top, x: width / 2, y: 0 },
        { type: 'source', position: Position.Bottom, x: width / 2, y: height },
      ],
    };
    return [own, ...flowNodes(node.children, layout, node.id)];
  });
}

export function flowEdges({ edges }: Outline, { boxes, routes }: Layout): DependencyFlowEdge[] {
  return edges.flatMap((edge) => {
    const id = edgeId(edge);
    if (!boxes.has(edge.from) || !boxes.has(edge.to)) return [];
    const route = routes.get(id);
    const markerEnd = {
      type: MarkerType.ArrowClosed,
      color: color.muted,
      markerUnits: 'userSpaceOnUse',
      width: 20,
      height: 20,
    };
    return [
      { id, type: 'dependency', source: edge.from, target: edge.to, data: { route, implied: edge.implied }, markerEnd },
    ];
  });
}
