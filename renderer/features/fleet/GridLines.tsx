import type { GridColumn, GridRow } from '#shared/fleet/grid';
import { cellText } from '#shared/fleet/grid-csv';
import { NODE_STATE_WORDS, type RowGroup } from '#shared/fleet/totals';
import { STATE_WORDS } from '#shared/render/words';
import type { InstanceState } from '#shared/run/events';
import { formatCount } from '#shared/text/words';
import type { VirtualItem } from '@tanstack/react-virtual';
import { memo } from 'react';
import { Chevron } from '../../ui/components/Chevron';
import { countOf } from '../../ui/components/format';
import { StateIcon } from '../../ui/components/StateIcon';
import { TimeAgo } from '../../ui/components/TimeAgo';
import { color } from '../../ui/theme/tokens';
import { ICON_SIZE, NODE_WIDTH, type Shape } from './grid-style';
import { IconStrip } from './IconStrip';
import { NodeStateIcon, toneOfNode } from './NodeStateIcon';
import type { NodeProgress } from './push-store';

export const CURSOR_ID = 'fleet-cursor';
/** The column index that stands for the row header. */
export const WHOLE_LINE = -1;

const TINTS: Partial<Record<InstanceState, string>> = {
  differs: 'warning',
  willCreate: 'warning',
  willChange: 'warning',
  willRemove: 'danger',
  failed: 'danger',
  changed: 'accent',
};

const cursorIf = (isCursor: boolean) => isCursor && { id: CURSOR_ID, 'aria-selected': true };

interface Columns {
  readonly columns: readonly GridColumn[];
  /** The columns that are scrolled into view. */
  readonly visible: readonly VirtualItem[];
}

export function HeadCells({ columns, visible, faults }: Columns & { readonly faults: readonly number[] }) {
  return (
    <>
      <div role="columnheader" aria-colindex={1} className="node">
        <span className="name">Node</span>
        <span>Last report</span>
      </div>
      {visible.map(({ index, start, size }) => {
        const { name = '', type = '' } = columns[index] ?? {};
        const count = faults[index] ?? 0;
        const title = `${name} (${type})${count > 0 ? `: wrong on ${countOf(count, 'node')}` : ''}`;
        return (
          <div
            key={index}
            role="columnheader"
            aria-colindex={index + 2}
            className="cell"
            title={title}
            style={{ left: start, width: size }}
          >
            <span className="name">{name}</span>
            {count > 0 && <span className="total">{count < 1000 ? count : `${Math.floor(count / 1000)}k`}</span>}
          </div>
        );
      })}
    </>
  );
}

interface CellProps {
  readonly row: GridRow;
  readonly column: number;
  readonly name: string;
  readonly width: number;
  readonly shape: Shape;
  readonly isCursor: boolean;
}

const Cell = memo(function Cell({ row, column, name, width, shape, isCursor }: CellProps) {
  const state = row.states[column];
  return (
    <div
      role="gridcell"
      aria-colindex={column + 2}
      data-column={column}
      className={`cell ${(state && TINTS[state]) ?? ''}`}
      title={`${name} on ${row.entry.node}: ${cellText(row, column) || 'Not in its run'}`}
      style={{ width }}
      {...cursorIf(isCursor)}
    >
      {state && shape === 'wide' && (
        <>
          <StateIcon state={state} size={ICON_SIZE} decorative />
          <span aria-hidden style={{ color: TINTS[state] ? undefined : color.muted }}>
            {STATE_WORDS[state]}
          </span>
        </>
      )}
    </div>
  );
});

interface NodeCellsProps extends Columns {
  readonly row: GridRow;
  readonly progress?: NodeProgress;
  readonly shape: Shape;
  /** The width of the part of the grid that is in view. */
  readonly viewWidth: number;
  /** The cursor's column, if it is on this line. */
  readonly cursor?: number;
}

export const NodeCells = memo(function NodeCells({
  row,
  progress,
  columns,
  visible,
  shape,
  viewWidth,
  cursor,
}: NodeCellsProps) {
  const { id, node, state, endedAt, cause, scopes } = row.entry;
  const hasCells = row.states.length > 0;
  const isOnNode = cursor === WHOLE_LINE || (cursor !== undefined && !hasCells);
  const title = [node, ...Array.from(scopes, ([type, value]) => `${type}: ${value}`)].join('\n');
  return (
    <>
      <div role="rowheader" aria-colindex={1} className="node" {...cursorIf(isOnNode)}>
        {progress ? (
          <StateIcon state={progress === 'running' ? 'running' : 'notChecked'} />
        ) : (
          <NodeStateIcon state={state} />
        )}
        <span className="name" title={title}>
          {node}
        </span>
        <span className="note">{progress ?? (id !== '' && <TimeAgo time={endedAt} />)}</span>
      </div>
      {hasCells && shape === 'narrow' && <IconStrip row={row} visible={visible} />}
      {hasCells && <div style={{ flex: 'none', width: (visible[0]?.start ?? NODE_WIDTH) - NODE_WIDTH }} />}
      {hasCells ? (
        visible.map(({ index, size }) => (
          <Cell
            key={index}
            row={row}
            column={index}
            name={columns[index]?.name ?? ''}
            width={size}
            shape={shape}
            isCursor={cursor === index}
          />
        ))
      ) : (
        <div
          role="gridcell"
          aria-colindex={2}
          className="cause"
          title={cause}
          style={{ width: viewWidth - NODE_WIDTH }}
        >
          <span className="name">{cause}</span>
        </div>
      )}
    </>
  );
});

interface GroupCellProps {
  readonly group: RowGroup;
  readonly isOpen: boolean;
  readonly viewWidth: number;
  readonly isCursor: boolean;
}

export function GroupCell({ group: { state, findings, rows }, isOpen, viewWidth, isCursor }: GroupCellProps) {
  return (
    <div
      role="gridcell"
      aria-colindex={1}
      aria-expanded={isOpen}
      className="group"
      style={{ width: viewWidth }}
      {...cursorIf(isCursor)}
    >
      <Chevron open={isOpen} />
      <span style={{ flex: 'none', color: color[toneOfNode(state)] }}>{NODE_STATE_WORDS[state]}</span>
      {findings && (
        <span className="name" title={findings}>
          {findings}
        </span>
      )}
      <span className="note">
        {findings && rows.length > 1 ? `${formatCount(rows.length)} nodes alike` : countOf(rows.length, 'node')}
      </span>
    </div>
  );
}
