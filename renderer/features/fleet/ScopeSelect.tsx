import type { ScopeFilter } from '#shared/fleet/grid';
import MenuItem from '@mui/material/MenuItem';
import Select from '@mui/material/Select';
import { color } from '../../ui/theme/tokens';

interface ScopeSelectProps {
  readonly type: string;
  readonly values: readonly string[];
  readonly label: string;
  readonly filter: ScopeFilter;
  readonly onChange: (filter: ScopeFilter) => void;
  /** Matches the height of the filter toggles beside it. */
  readonly isCompact?: boolean;
}

/** Picks one value of a scope type, or any. */
export function ScopeSelect({ type, values, label, filter, onChange, isCompact = false }: ScopeSelectProps) {
  const chosen = filter.get(type);
  const choose = (value: string): void => {
    const others = [...filter].filter(([other]) => other !== type);
    onChange(new Map(value === '' ? others : [...others, [type, value]]));
  };
  return (
    <Select
      value={chosen ?? ''}
      displayEmpty
      renderValue={(value) => `${type}: ${value || 'any'}`}
      inputProps={{ 'aria-label': label }}
      onChange={({ target }) => choose(target.value)}
      sx={{
        ...(isCompact && { height: 26, maxWidth: 220, fontSize: 12 }),
        ...(chosen ? { background: color.selected } : { color: color.muted }),
      }}
    >
      <MenuItem value="">Any</MenuItem>
      {[...new Set([...values, ...(chosen ? [chosen] : [])])].map((value) => (
        <MenuItem key={value} value={value}>
          {value}
        </MenuItem>
      ))}
    </Select>
  );
}
