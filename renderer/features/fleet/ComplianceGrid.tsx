import type { Grid } from '#shared/fleet/grid';
import { nonCompliantByColumn } from '#shared/fleet/totals';
import useMediaQuery from '@mui/material/useMediaQuery';
import { useVirtualizer } from '@tanstack/react-virtual';
import {
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type RefObject,
} from 'react';
import { cursorAfterKey, type Cursor, type GridLine } from './grid-lines';
import { GridFrame, LINE_HEIGHT, measuresFor, NODE_WIDTH } from './grid-style';
import { CURSOR_ID, GroupCell, HeadCells, NodeCells, WHOLE_LINE } from './GridLines';
import { IconPatterns } from './IconStrip';
import { usePush } from './push-store';

interface ComplianceGridProps {
  readonly grid: Grid;
  readonly lines: readonly GridLine[];
  readonly cursor?: Cursor;
  readonly onCursor: (cursor: Cursor | undefined) => void;
  readonly onOpenGroup: (id: string, isOpen: boolean) => void;
}

function useInnerWidth(element: RefObject<HTMLElement | null>): number {
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.target.clientWidth ?? 0));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return width;
}

/** A grid with a row for each node and a column for each instance. Only the visible cells are rendered. */
export function ComplianceGrid({ grid, lines, cursor, onCursor, onOpenGroup }: ComplianceGridProps) {
  const { columns } = grid;
  const frame = useRef<HTMLDivElement>(null);
  const viewWidth = useInnerWidth(frame);
  const isLow = useMediaQuery('(height < 560px)');
  const pending = usePush(({ push }) => push?.pending);
  const faults = useMemo(() => nonCompliantByColumn(grid), [grid]);
  const { shape, columnWidth, headHeight, overhang } = measuresFor(columns.length, viewWidth, isLow);

  // Both virtualizers handle the same scroll event. Without flushSync, React renders once for both.
  const scrolling = { getScrollElement: () => frame.current, useFlushSync: false };
  // eslint-disable-next-line react-hooks/incompatible-library -- Only its lists of items are passed on, and those are values.
  const down = useVirtualizer({
    ...scrolling,
    count: lines.length,
    estimateSize: () => LINE_HEIGHT,
    paddingStart: headHeight,
    scrollPaddingStart: headHeight,
    overscan: 6,
  });
  const across = useVirtualizer({
    ...scrolling,
    horizontal: true,
    count: columns.length,
    estimateSize: () => columnWidth,
    paddingStart: NODE_WIDTH,
    paddingEnd: overhang,
    scrollPaddingStart: NODE_WIDTH,
    overscan: 3,
  });
  useLayoutEffect(() => across.measure(), [across, columnWidth]);

  const cursorIndex = useMemo(() => lines.findIndex(({ id }) => id === cursor?.line), [lines, cursor]);
  const viewHeight = down.scrollRect?.height;
  useEffect(() => {
    if (cursorIndex >= 0) down.scrollToIndex(cursorIndex);
    if (cursor?.column !== undefined) across.scrollToIndex(cursor.column);
    // Depends on the height too: the details pane opens below the grid, and may cover the selected row.
  }, [down, across, cursorIndex, cursor?.column, viewHeight]);

  const toggle = (line: GridLine | undefined): void => {
    if (line?.kind === 'group') onOpenGroup(line.id, !line.isOpen);
  };
  const pick = (line: GridLine, { target }: MouseEvent): void => {
    const column = (target as Element).closest<HTMLElement>('[data-column]')?.dataset.column;
    onCursor({ line: line.id, column: column === undefined ? undefined : Number(column) });
    toggle(line);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const next = cursorAfterKey(cursor, event.key, lines, columns.length);
    if (next || event.key === 'Escape') onCursor(next);
    else if (event.key === 'Enter' || event.key === ' ') toggle(lines[cursorIndex]);
    else return;
    event.preventDefault();
  };

  const [items, visible, width] = [down.getVirtualItems(), across.getVirtualItems(), across.getTotalSize()];
  const isCursorDrawn =
    items.some(({ index }) => index === cursorIndex) &&
    (cursor?.column === undefined || visible.some(({ index }) => index === cursor.column));
  return (
    <GridFrame
      ref={frame}
      role="grid"
      aria-label="Compliance"
      aria-rowcount={lines.length + 1}
      aria-colcount={columns.length + 1}
      aria-activedescendant={isCursorDrawn ? CURSOR_ID : undefined}
      tabIndex={0}
      className={shape}
      onKeyDown={onKeyDown}
    >
      <IconPatterns />
      <div role="rowgroup" style={{ position: 'relative', width, minWidth: '100%', height: down.getTotalSize() }}>
        <div role="row" aria-rowindex={1} className="head" style={{ height: headHeight }}>
          <HeadCells columns={columns} visible={visible} faults={faults} />
        </div>
        {items.map(({ index, start }) => {
          const line = lines[index];
          if (!line) return null;
          const isCurrent = index === cursorIndex;
          const className = `line${line.kind === 'group' ? ' grouping' : ''}${isCurrent ? ' current' : ''}`;
          return (
            <div
              key={line.id}
              role="row"
              aria-rowindex={index + 2}
              className={className}
              style={{ top: start }}
              onClick={(event) => pick(line, event)}
            >
              {line.kind === 'group' ? (
                <GroupCell group={line.group} isOpen={line.isOpen} viewWidth={viewWidth} isCursor={isCurrent} />
              ) : (
                <NodeCells
                  row={line.row}
                  progress={pending?.get(line.row.entry.node)}
                  columns={columns}
                  visible={visible}
                  shape={shape}
                  viewWidth={viewWidth}
                  cursor={isCurrent ? (cursor?.column ?? WHOLE_LINE) : undefined}
                />
              )}
            </div>
          );
        })}
      </div>
    </GridFrame>
  );
}
