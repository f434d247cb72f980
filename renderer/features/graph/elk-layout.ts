import type { Outline, OutlineNode } from '#shared/language/analysis/outline';
import Elk, { type ElkExtendedEdge, type ElkNode, type LayoutOptions } from 'elkjs/lib/elk-api';
import ElkWorker from 'elkjs/lib/elk-worker.min.js?worker';
import { edgeId, edgesAmong, GAP, NODE_SIZE, PADDING, type Layout, type Point } from '../../ui/outline/graph-layout';

const elk = new Elk({ workerFactory: () => new ElkWorker() });

const GROUP_OPTIONS: LayoutOptions = {
  'elk.algorithm': 'layered',
  'elk.direction': 'DOWN',
  'elk.aspectRatio': '1.1',
  'elk.json.edgeCoords': 'ROOT',
  'elk.padding': `[top=${PADDING.top},left=${PADDING.side},bottom=${PADDING.side},right=${PADDING.side}]`,
  'elk.spacing.nodeNode': `${GAP.x}`,
  'elk.spacing.componentComponent': `${GAP.x}`,
  'elk.layered.spacing.nodeNodeBetweenLayers': `${GAP.y}`,
  'elk.layered.spacing.edgeNodeBetweenLayers': `${GAP.y / 2}`,
  // Instances keep the order of the text where they can, so that an edit does not shuffle them.
  'elk.layered.considerModelOrder.strategy': 'NODES_AND_EDGES',
  'elk.layered.considerModelOrder.components': 'MODEL_ORDER',
  'elk.layered.nodePlacement.bk.fixedAlignment': 'BALANCED',
};

const NARROW_OPTIONS: LayoutOptions = {
  ...GROUP_OPTIONS,
  'elk.aspectRatio': '0.5',
  'elk.layered.layering.strategy': 'COFFMAN_GRAHAM',
  'elk.layered.layering.coffmanGraham.layerBound': '2',
  'elk.layered.nodePlacement.strategy': 'SIMPLE',
};

/** Aligns a node with the top of a neighbouring group. */
const LEAF_OPTIONS: LayoutOptions = { 'elk.alignment': 'TOP' };

function toElk(
  { id, children }: Pick<OutlineNode, 'id' | 'children'>,
  outline: Outline,
  options: LayoutOptions,
): ElkNode {
  if (children.length === 0) return { id, ...NODE_SIZE, layoutOptions: LEAF_OPTIONS };
  return {
    id,
    layoutOptions: options,
    children: children.map((child) => toElk(child, outline, options)),
    edges: edgesAmong(children, outline.edges).map((edge) => ({
      id: edgeId(edge),
      sources: [edge.from],
      targets: [edge.to],
    })),
  };
}

const withDescendants = (node: ElkNode): ElkNode[] => [node, ...(node.children ?? []).flatMap(withDescendants)];

const routeOf = ({ sections = [] }: ElkExtendedEdge): Point[] =>
  sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [startPoint, ...bendPoints, endPoint]);

/** Lays the graph out with ELK, in a worker. ELK minimises crossings and routes edges around nodes. */
export async function elkLayout(outline: Outline, isNarrowLayout: boolean): Promise<Layout> {
  const root = toElk({ id: 'root', children: outline.nodes }, outline, isNarrowLayout ? NARROW_OPTIONS : GROUP_OPTIONS);
  const all = withDescendants(await elk.layout(root));
  return {
    isNarrowLayout,
    boxes: new Map(all.map(({ id, x = 0, y = 0, width = 0, height = 0 }) => [id, { x, y, width, height }])),
    routes: new Map(all.flatMap(({ edges = [] }) => edges.map((edge) => [edge.id, routeOf(edge)]))),
  };
}
