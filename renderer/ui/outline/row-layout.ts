import type { Outline, OutlineEdge, OutlineNode } from '#shared/language/analysis/outline';
import { edgesAmong, GAP, NODE_SIZE, PADDING, type Layout, type Point, type Size } from './graph-layout';

/** Each node stands one layer below its last dependency, near that one's other dependents. Cycles go last. */
function layersOf(nodes: readonly OutlineNode[], edges: readonly OutlineEdge[]): OutlineNode[][] {
  const entries = new Map(nodes.map((node) => [node.id, { node, waitsFor: 0, dependents: new Array<string>() }]));
  for (const { from, to } of edges) {
    entries.get(from)?.dependents.push(to);
    const dependent = entries.get(to);
    if (dependent) dependent.waitsFor++;
  }
  const layers = [];
  for (let layer = [...entries.values()].filter(({ waitsFor }) => waitsFor === 0); layer.length > 0;) {
    layers.push(layer);
    const dependents = layer.flatMap((entry) => entry.dependents).flatMap((id) => entries.get(id) ?? []);
    layer = dependents.filter((dependent) => --dependent.waitsFor === 0);
  }
  layers.push([...entries.values()].filter(({ waitsFor }) => waitsFor > 0));
  return layers.map((layer) => layer.map(({ node }) => node));
}

const inChunks = <Item>(items: readonly Item[], size: number): Item[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, index) => items.slice(index * size, (index + 1) * size));

/** Layers as rows that wrap. It takes milliseconds at a size where ELK takes seconds, but routes no edges. */
export function rowLayout({ nodes, edges }: Outline): Layout {
  const boxes = new Map<string, Point & Size>();

  /** Places the children of a node, and gives the size that the node needs. */
  function fill(children: readonly OutlineNode[]): Size {
    if (children.length === 0) return NODE_SIZE;
    const columns = Math.ceil(Math.sqrt(children.length) * 0.75);
    const rows = layersOf(children, edgesAmong(children, edges)).flatMap((layer) => inChunks(layer, columns));
    let [right, y] = [0, PADDING.top];
    for (const row of rows) {
      let [x, rowHeight] = [PADDING.side, 0];
      for (const node of row) {
        const size = fill(node.children);
        boxes.set(node.id, { x, y, ...size });
        right = Math.max(right, x + size.width);
        rowHeight = Math.max(rowHeight, size.height);
        x += size.width + GAP.x;
      }
      y += rowHeight + GAP.y;
    }
    return { width: right + PADDING.side, height: y - GAP.y + PADDING.side };
  }

  fill(nodes);
  return { boxes, routes: new Map() };
}
