import type { Outline, OutlineNode } from '#shared/language/analysis/outline';
import { markup, type Markup } from '#shared/render/markup';
import { edgeId, IMPLIED_DASHES, type Layout, type Point, type Size } from '../../ui/outline/graph-layout';
import { labelOf } from '../../ui/outline/outline-nodes';
import { PALETTES } from '../../ui/theme/tokens';
import { roundedPath } from './rounded-path';

// Renders a standalone SVG. It needs no style sheet, script or font, and its text can be searched and copied.

const COLORS = PALETTES.light;
const MARGIN = 24;
/** About the width of a letter, as a share of the font's size. */
const LETTER_WIDTH = 0.56;

interface Placed extends Point, Size {
  readonly node: OutlineNode;
}

function placed(nodes: readonly OutlineNode[], layout: Layout, origin: Point): Placed[] {
  return nodes.flatMap((node) => {
    const box = layout.boxes.get(node.id);
    if (!box) return [];
    const own = { ...box, node, x: origin.x + box.x, y: origin.y + box.y };
    return [own, ...placed(node.children, layout, own)];
  });
}

function line(text: string, { x, y, width }: Placed, top: number, size: number, fill: string): Markup {
  const [letters, room] = [Array.from(text), Math.floor((width - 20) / (size * LETTER_WIDTH))];
  const shown = letters.length > room ? `${letters.slice(0, room - 1).join('')}…` : text;
  return markup`<text x="${x + 10}" y="${y + top}" font-size="${size}" fill="${fill}">${shown}</text>`;
}

function nodeSvg(box: Placed): Markup {
  const { node, x, y, width, height } = box;
  const notes = [
    node.loop && `×${node.loop.count ?? '?'}`,
    node.condition && (node.condition === 'off' ? 'off' : 'if'),
  ];
  const detail = [...notes.filter(Boolean), node.type].join(' · ');
  const fill = node.children.length > 0 ? COLORS.chrome : COLORS.raised;
  return markup`<g>
  <title>${labelOf(node)} (${node.type})</title>
  <rect x="${x}" y="${y}" width="${width}" height="${height}" rx="8" fill="${fill}" stroke="${COLORS.borderStrong}"/>
  ${line(labelOf(node), box, 20, 13, COLORS.text)}
  ${line(detail, box, 37, 11, COLORS.muted)}
</g>
`;
}

/** The graph as it is laid out, in the light theme's colours. */
export function graphSvg(title: string, { nodes, edges }: Outline, layout: Layout): string {
  const boxes = placed(nodes, layout, { x: 0, y: 0 });
  const byId = new Map(boxes.map((box) => [box.node.id, box]));
  const arrows = edges.flatMap((edge) => {
    const [from, to] = [byId.get(edge.from), byId.get(edge.to)];
    if (!from || !to) return [];
    const straight = [
      { x: from.x + from.width / 2, y: from.y + from.height },
      { x: to.x + to.width / 2, y: to.y },
    ];
    const dashes = edge.implied && markup` stroke-dasharray="${IMPLIED_DASHES}"`;
    return markup`<path d="${roundedPath(layout.routes.get(edgeId(edge)) ?? straight)}" marker-end="url(#arrow)"${dashes}/>\n`;
  });
  const [left, top] = [Math.min(...boxes.map(({ x }) => x)) - MARGIN, Math.min(...boxes.map(({ y }) => y)) - MARGIN];
  const width = Math.max(...boxes.map((box) => box.x + box.width)) + MARGIN - left;
  const height = Math.max(...boxes.map((box) => box.y + box.height)) + MARGIN - top;
  const isOpenGroup = ({ node }: Placed): boolean => node.children.some(({ id }) => byId.has(id));
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"
  viewBox="${left} ${top} ${width} ${height}" font-family="Inter, system-ui, sans-serif">
<title>${title}</title>
<marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto">
  <path d="M0 0L8 4L0 8z" fill="${COLORS.muted}"/>
</marker>
<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="${COLORS.surface}"/>
${boxes.filter(isOpenGroup).map(nodeSvg)}<g fill="none" stroke="${COLORS.muted}">
${arrows}</g>
${boxes.filter((box) => !isOpenGroup(box)).map(nodeSvg)}</svg>
`.source;
}
