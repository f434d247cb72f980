import type { Outline, OutlineNode } from './outline';

/** Parents come before their children. */
export const flatNodes = (
  nodes: readonly OutlineNode[],
  parent?: OutlineNode,
): { node: OutlineNode; parent?: OutlineNode }[] =>
  nodes.flatMap((node) => [{ node, parent }, ...flatNodes(node.children, node)]);

const labelLines = ({ name, type, loop }: OutlineNode): string[] =>
  [name, loop ? `${type} × ${loop.count ?? '?'}` : type].map((line) => line.replace(/\p{Cc}+/gu, ' '));

/** Generates short node ids, since neither DOT nor Mermaid accepts a path as one. */
function shortIds({ nodes }: Outline): (id: string) => string {
  const positions = new Map(flatNodes(nodes).map(({ node }, position) => [node.id, position]));
  return (id) => `n${positions.get(id)}`;
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** For Graphviz. A group is a cluster that holds the group's own node too, and an implied edge is dashed. */
export function formatDot(outline: Outline): string {
  const idOf = shortIds(outline);
  const escape = (text: string): string => text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  const linesOf = (node: OutlineNode): string[] => {
    const own = `${idOf(node.id)} [label="${labelLines(node).map(escape).join('\\n')}"];`;
    if (node.children.length === 0) return [own];
    return [`subgraph cluster_${idOf(node.id)} {`, ...indented([own, ...node.children.flatMap(linesOf)]), '}'];
  };
  const edges = outline.edges.map(
    ({ from, to, implied }) => `${idOf(from)} -> ${idOf(to)}${implied ? ' [style=dashed]' : ''};`,
  );
  const body = ['rankdir=LR;', 'node [shape=box, style=rounded];', ...outline.nodes.flatMap(linesOf), ...edges];
  return ['digraph configuration {', ...indented(body), '}\n'].join('\n');
}

/** A Mermaid flowchart. A group is a subgraph, and an implied edge is dotted. */
export function formatMermaid(outline: Outline): string {
  const idOf = shortIds(outline);
  const escape = (text: string): string => text.replace(/["#%&*<>\\`]/g, (character) => `#${character.charCodeAt(0)};`);
  const linesOf = (node: OutlineNode): string[] => {
    const own = `${idOf(node.id)}["${labelLines(node).map(escape).join('<br>')}"]`;
    return node.children.length === 0 ? [own] : [`subgraph ${own}`, ...indented(node.children.flatMap(linesOf)), 'end'];
  };
  const edges = outline.edges.map(({ from, to, implied }) => `${idOf(from)} ${implied ? '-.->' : '-->'} ${idOf(to)}`);
  return `${['flowchart LR', ...indented([...outline.nodes.flatMap(linesOf), ...edges])].join('\n')}\n`;
}
