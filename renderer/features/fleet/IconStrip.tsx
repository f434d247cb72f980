import type { GridRow } from '#shared/fleet/grid';
import type { InstanceState } from '#shared/run/events';
import type { VirtualItem } from '@tanstack/react-virtual';
import { memo } from 'react';
import { StateIcon } from '../../ui/components/StateIcon';
import { STATES_BY_URGENCY } from '../../ui/components/states';
import { ICON_SIZE, LINE_HEIGHT, NARROW_WIDTH } from './grid-style';
import { runsBetween } from './state-runs';

// Rendering an element for each of a thousand icons takes longer than a frame. So narrow cells are empty, and an SVG
// overlay draws one rectangle for each run of equal states, tiled with that state's icon.

const patternOf = (state: InstanceState): string => `fleet-${state}`;

/** The tiles that every strip refers to. */
export const IconPatterns = memo(function IconPatterns() {
  return (
    <svg aria-hidden className="patterns">
      {STATES_BY_URGENCY.map((state) => (
        <pattern
          key={state}
          id={patternOf(state)}
          width={NARROW_WIDTH}
          height={LINE_HEIGHT}
          patternUnits="userSpaceOnUse"
        >
          <g transform={`translate(${(NARROW_WIDTH - ICON_SIZE) / 2} ${(LINE_HEIGHT - ICON_SIZE) / 2})`}>
            <StateIcon state={state} size={ICON_SIZE} decorative />
          </g>
        </pattern>
      ))}
    </svg>
  );
});

export function IconStrip({ row, visible }: { readonly row: GridRow; readonly visible: readonly VirtualItem[] }) {
  return (
    <svg aria-hidden className="strip">
      {runsBetween(row.states, visible[0]?.index ?? 0, visible.at(-1)?.index ?? 0).map(({ state, start, end }) => (
        <rect
          key={start}
          x={start * NARROW_WIDTH}
          width={(end - start) * NARROW_WIDTH}
          height={LINE_HEIGHT}
          fill={`url(#${patternOf(state)})`}
        />
      ))}
    </svg>
  );
}
