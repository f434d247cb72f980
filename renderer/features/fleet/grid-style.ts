import { styled } from '@mui/material/styles';
import { Scroll } from '../../ui/components/layout';
import { color, focusRing, hairline, truncated } from '../../ui/theme/tokens';

export const LINE_HEIGHT = 28;
export const NODE_WIDTH = 248;
export const NARROW_WIDTH = 28;
export const ICON_SIZE = 14;

export type Shape = 'wide' | 'narrow';

interface Measures {
  readonly shape: Shape;
  readonly columnWidth: number;
  readonly headHeight: number;
  /** Room for the last of the slanted names. */
  readonly overhang: number;
}

/**
 * With few instances, columns are wide enough for words. With many, each shows an icon under a slanted heading. The
 * header is shorter in a low window, to leave room for rows.
 */
export function measuresFor(columns: number, viewWidth: number, isLow: boolean): Measures {
  const share = Math.floor((viewWidth - NODE_WIDTH) / columns);
  return share >= 120
    ? { shape: 'wide', columnWidth: Math.min(share, 200), headHeight: 32, overhang: 0 }
    : { shape: 'narrow', columnWidth: NARROW_WIDTH, headHeight: isLow ? 68 : 112, overhang: 80 };
}

const centred = { display: 'flex', alignItems: 'center', gap: 6 } as const;

/** One style sheet for the whole grid, as a styled component for each cell would make scrolling slow. */
export const GridFrame = styled(Scroll)({
  outline: 'none',
  // An opaque background lets the browser scroll without repainting.
  background: color.surface,
  '& [role=row]': { display: 'flex', minWidth: '100%', borderBottom: hairline, background: color.surface },
  // Each row is its own compositor layer, so a row that scrolls into view does not repaint the others.
  '& .line': { position: 'absolute', height: LINE_HEIGHT, willChange: 'transform', contain: 'layout style' },
  '& .head[role=row]': {
    position: 'sticky',
    top: 0,
    zIndex: 2,
    containerType: 'size',
    background: color.chrome,
    overflow: 'clip',
  },
  '& .name': truncated,
  '& .note': { flex: 'none', color: color.muted, fontSize: 12, fontWeight: 400 },
  '& .node': {
    ...centred,
    position: 'sticky',
    left: 0,
    zIndex: 1,
    flex: 'none',
    width: NODE_WIDTH,
    padding: '0 10px 0 12px',
    borderRight: hairline,
    background: 'inherit',
    '& .name': { flex: 1 },
  },
  // Avoid position, opacity and clipping here: they would give every cell its own paint layer.
  '& .cell': { ...centred, flex: 'none', fontSize: 12 },
  '& .patterns': { position: 'absolute', width: 0, height: 0, '& [data-state]': { animation: 'none' } },
  '& .strip': {
    position: 'absolute',
    left: NODE_WIDTH,
    width: 1,
    height: 1,
    overflow: 'visible',
    pointerEvents: 'none',
  },
  '& .line .cell, & .line .node, & .group': { cursor: 'pointer' },
  '& .line.current[role=row], & .line[role=row]:hover, & .line.grouping[role=row]': { background: color.chrome },
  '& .line .cell:hover': { boxShadow: `inset 0 0 0 1px ${color.borderStrong}` },
  // Matching cells are dimmed, so that problems stand out.
  '& .patterns [data-state=matches]': { strokeOpacity: 0.6, fillOpacity: 0.6 },
  '& .warning': { background: color.warningTint },
  '& .danger': { background: color.dangerTint },
  '& .accent': { background: color.selected },
  '& .group, & .cause': { ...centred, position: 'sticky', padding: '0 12px' },
  '& .group': { left: 0, paddingLeft: 6, fontWeight: 500 },
  '& .cause': { left: NODE_WIDTH, color: color.muted, fontSize: 12, cursor: 'pointer' },
  '& [aria-selected=true]': { ...focusRing, outlineColor: color.borderStrong },
  '&:focus [aria-selected=true]': focusRing,
  '&:focus-visible:not([aria-activedescendant]) .head .node': focusRing,
  '& .head .node': { alignItems: 'end', paddingBottom: 6, color: color.muted, fontSize: 12, fontWeight: 500 },
  '& .head .cell': { position: 'absolute', top: 0, bottom: 0, fontWeight: 500 },
  '& .total': { color: color.warning, fontSize: 11, fontWeight: 600, fontVariantNumeric: 'tabular-nums' },
  '&.wide .cell': { padding: '0 10px', borderRight: hairline },
  '&.narrow .cell': { justifyContent: 'center' },
  '&.narrow .head .cell': { alignItems: 'end', paddingBottom: 3 },
  '&.narrow .head .cell .name': {
    position: 'absolute',
    bottom: 14,
    left: 12,
    // The diagonal of the room above the totals.
    width: 'calc((100cqh - 28px) * 1.41)',
    transformOrigin: 'left center',
    rotate: '-45deg',
  },
});
