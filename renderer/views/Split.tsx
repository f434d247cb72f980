import { styled } from '@mui/material/styles';
import { useEffect, useState, type ReactNode } from 'react';
import { Group, Panel, Separator, usePanelRef, type LayoutChangedMeta } from 'react-resizable-panels';
import { updatePane, usePanes } from '../stores/window/pane-store';
import { Pane } from '../ui/components/layout';
import { color } from '../ui/theme/tokens';

const Divider = styled(Separator)({
  flexBasis: 1,
  background: color.border,
  outline: 'none',
  zIndex: 2,
  '&[aria-orientation="vertical"]': { width: 1 },
  '&[aria-orientation="horizontal"]': { height: 1 },
  '&[data-separator="hover"], &[data-separator="active"], &:focus-visible': {
    background: color.accent,
    boxShadow: `0 0 0 1px ${color.accent}`,
  },
});

const MIN_REST = 120;
/** Limits a side list's width, so that a narrow window leaves room for the page beside it. */
const MAX_LIST_WIDTH = '40%';
const CLIPPED = { overflow: 'hidden' };

interface SplitProps {
  /** The name under which the size is remembered, and by which `togglePane` collapses the side pane. */
  readonly id: string;
  /** Names the side pane, for its divider. */
  readonly label: string;
  readonly side: 'left' | 'right' | 'top' | 'bottom';
  /** A pane sized in pixels keeps its size when the window changes. One sized in percent keeps its share. */
  readonly defaultSize: `${number}px` | `${number}%`;
  readonly minSize?: number;
  /** Hides the side pane for now, without changing what is remembered. */
  readonly hidden?: boolean;
  readonly pane: ReactNode;
  readonly children: ReactNode;
}

/** A side pane that resizes and collapses, beside the rest. */
export function Split({ id, label, side, defaultSize, minSize = 140, hidden = false, pane, children }: SplitProps) {
  const panel = usePanelRef();
  const inPixels = defaultSize.endsWith('px');
  const remembered = usePanes((panes) => panes[id]?.size);
  const size = remembered === undefined ? defaultSize : `${remembered}${inPixels ? 'px' : '%'}`;
  const collapsed = usePanes((panes) => panes[id]?.collapsed ?? false) || hidden;
  const [firstSize] = useState(collapsed ? 0 : size);

  useEffect(() => {
    if (collapsed === panel.current?.isCollapsed()) return;
    panel.current?.resize(collapsed ? 0 : size);
  }, [panel, collapsed, size]);

  const remember = (_: unknown, { isUserInteraction }: LayoutChangedMeta): void => {
    const now = panel.current?.getSize();
    if (!isUserInteraction || !now) return;
    const newSize = inPixels ? now.inPixels : now.asPercentage;
    updatePane(id, now.asPercentage === 0 ? { collapsed: true } : { collapsed: false, size: newSize });
  };

  const parts = [
    <Panel
      key="side"
      id={`${id}-side`}
      panelRef={panel}
      collapsible
      defaultSize={firstSize}
      minSize={minSize}
      maxSize={inPixels && side === 'left' ? MAX_LIST_WIDTH : undefined}
      groupResizeBehavior={inPixels ? 'preserve-pixel-size' : 'preserve-relative-size'}
      style={CLIPPED}
    >
      <Pane inert={collapsed} style={{ display: collapsed ? 'none' : undefined }}>
        {pane}
      </Pane>
    </Panel>,
    <Divider key="divider" aria-label={`Resize ${label}`} disabled={hidden} style={{ opacity: hidden ? 0 : 1 }} />,
    <Panel key="rest" id={`${id}-rest`} minSize={MIN_REST} style={CLIPPED}>
      <Pane>{children}</Pane>
    </Panel>,
  ];
  return (
    <Group
      orientation={side === 'left' || side === 'right' ? 'horizontal' : 'vertical'}
      onLayoutChanged={remember}
      style={{ flex: 1, minHeight: 0 }}
    >
      {side === 'left' || side === 'top' ? parts : parts.toReversed()}
    </Group>
  );
}
