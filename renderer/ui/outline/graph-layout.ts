import type { Outline, OutlineEdge, OutlineNode } from '#shared/language/analysis/outline';
import { allNodes } from './outline-nodes';

export const NODE_SIZE = { width: 208, height: 48 };
export const GAP = { x: 20, y: 36 };
/** Around the children of a group. The top leaves room for the group's own name. */
export const PADDING = { top: NODE_SIZE.height + 4, side: 14 };

export const IMPLIED_DASHES = '4 4';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Layout {
  /** By node id. A position counts from the corner of the group that holds the node. */
  readonly boxes: ReadonlyMap<string, Point & Size>;
  /** The corners of each edge, by `edgeId`. An edge without any is drawn as a curve. */
  readonly routes: ReadonlyMap<string, readonly Point[]>;
  /** It has two nodes to a row, for a narrow pane. */
  readonly isNarrowLayout?: boolean;
}

export const edgeId = ({ from, to }: Pick<OutlineEdge, 'from' | 'to'>): string => `${from}>${to}`;

/** A key of all that affects the layout. Names and states are not part of it, so typing moves no node. */
export const layoutKeyOf = ({ nodes, edges }: Outline): string =>
  [...allNodes(nodes).map(({ id }) => id), ...edges.map(edgeId)].join();

/** Edges join only instances of the same group, so each group can be laid out by itself. */
export function edgesAmong(siblings: readonly OutlineNode[], edges: readonly OutlineEdge[]): OutlineEdge[] {
  const ids = new Set(siblings.map(({ id }) => id));
  return edges.filter(({ from, to }) => ids.has(from) && ids.has(to));
}
