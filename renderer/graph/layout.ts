import type { Outline, OutlineEdge, OutlineNode } from '#shared/analysis/outline';
import type { ElkExtendedEdge, ElkNode, ElkPoint, LayoutOptions } from 'elkjs/lib/elk-api';
import { allNodes } from '../analysis/outline-nodes';

export const NODE_SIZE = { width: 208, height: 48 };

/** Past this many nodes and edges, the layout gives up some neatness to stay quick. */
const LARGE = 300;

const NEAT: LayoutOptions = {
  'elk.algorithm': 'layered',
  'elk.direction': 'DOWN',
  'elk.aspectRatio': '1.1',
  'elk.json.edgeCoords': 'ROOT',
  'elk.spacing.nodeNode': '20',
  'elk.spacing.componentComponent': '24',
  'elk.layered.spacing.nodeNodeBetweenLayers': '36',
  'elk.layered.spacing.edgeNodeBetweenLayers': '18',
  'elk.layered.nodePlacement.bk.fixedAlignment': 'BALANCED',
};

const QUICK: LayoutOptions = {
  ...NEAT,
  'elk.edgeRouting': 'POLYLINE',
  'elk.layered.thoroughness': '1',
  'elk.layered.layering.strategy': 'LONGEST_PATH_SOURCE',
  'elk.layered.nodePlacement.strategy': 'SIMPLE',
  'elk.layered.crossingMinimization.greedySwitch.type': 'OFF',
};

/** Keeps a node level with the head of a group beside it. */
const AT_TOP: LayoutOptions = { 'elk.alignment': 'TOP' };

interface Box {
  /** From the corner of the group that holds it. */
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Layout {
  readonly boxes: ReadonlyMap<string, Box>;
  /** The corners of each edge, by `edgeId`. */
  readonly routes: ReadonlyMap<string, readonly ElkPoint[]>;
}

export const edgeId = ({ from, to }: OutlineEdge): string => `${from}>${to}`;

/** All that decides the layout of an outline. Names and states do not, so typing moves nothing. */
export const shapeOf = ({ nodes, edges }: Outline): string =>
  [...allNodes(nodes).map(({ id }) => id), ...edges.map(edgeId)].join();

/** The outline as ELK takes it. Edges join only instances of the same group, so each group is laid out by itself. */
export function toElkGraph({ nodes, edges }: Outline): ElkNode {
  const layoutOptions = allNodes(nodes).length + edges.length > LARGE ? QUICK : NEAT;
  const edgesAmong = (siblings: readonly OutlineNode[]): ElkExtendedEdge[] => {
    const ids = new Set(siblings.map(({ id }) => id));
    return edges
      .filter(({ from, to }) => ids.has(from) && ids.has(to))
      .map((edge) => ({ id: edgeId(edge), sources: [edge.from], targets: [edge.to] }));
  };
  const holder = (id: string, children: readonly OutlineNode[]): ElkNode => ({
    id,
    layoutOptions: { ...layoutOptions, 'elk.padding': `[top=${NODE_SIZE.height + 4},left=14,bottom=14,right=14]` },
    children: children.map((node) =>
      node.children.length > 0 ? holder(node.id, node.children) : { id: node.id, ...NODE_SIZE, layoutOptions: AT_TOP },
    ),
    edges: edgesAmong(children),
  });
  return holder('root', nodes);
}

const withDescendants = (node: ElkNode): ElkNode[] => [node, ...(node.children ?? []).flatMap(withDescendants)];

export function fromElkGraph(root: ElkNode): Layout {
  const all = withDescendants(root);
  const routeOf = ({ sections = [] }: ElkExtendedEdge): ElkPoint[] =>
    sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [startPoint, ...bendPoints, endPoint]);
  return {
    boxes: new Map(all.map(({ id, x = 0, y = 0, width = 0, height = 0 }) => [id, { x, y, width, height }])),
    routes: new Map(all.flatMap(({ edges = [] }) => edges.map((edge) => [edge.id, routeOf(edge)]))),
  };
}
