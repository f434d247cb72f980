import { formatCount } from '#shared/text/words';
import ToggleButton from '@mui/material/ToggleButton';
import type { ReactNode } from 'react';
import { color } from '../theme/tokens';
import { toggled } from './tree-rows';

interface StateFilterProps<State extends string> {
  readonly state: State;
  readonly icon: ReactNode;
  readonly label: string;
  readonly count: number;
  readonly chosen: ReadonlySet<State>;
  readonly onChange: (chosen: ReadonlySet<State>) => void;
  readonly height?: number;
}

/** Says how many are in a state, and narrows a list to them. */
export function StateFilter<State extends string>({
  state,
  icon,
  label,
  count,
  chosen,
  onChange,
  height,
}: StateFilterProps<State>) {
  const selected = chosen.has(state);
  return (
    <ToggleButton
      value={state}
      selected={selected}
      onChange={() => onChange(toggled(chosen, state))}
      sx={{ gap: 0.625, px: 0.875, height, fontSize: 12, borderColor: selected ? color.accent : color.border }}
    >
      {icon}
      {label} <span style={{ color: color.text }}>{formatCount(count)}</span>
    </ToggleButton>
  );
}
