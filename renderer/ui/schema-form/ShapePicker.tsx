import MenuItem from '@mui/material/MenuItem';
import Select from '@mui/material/Select';
import type { Shape } from './shapes';

interface ShapePickerProps {
  readonly name: string;
  readonly shapes: readonly Shape[];
  readonly current: Shape;
  readonly onPick: (index: number) => void;
}

/** Chooses among the forms that a schema allows for one value. */
export function ShapePicker({ name, shapes, current, onPick }: ShapePickerProps) {
  const index = shapes.indexOf(current);
  return (
    <Select<number | ''>
      value={index < 0 ? '' : index}
      displayEmpty
      renderValue={() => current.label}
      inputProps={{ 'aria-label': `Kind of ${name}` }}
      onChange={({ target }) => onPick(Number(target.value))}
      sx={{ flex: 'none', justifySelf: 'start', maxWidth: 160, mr: 0.5 }}
    >
      {shapes.map(({ label }, at) => (
        <MenuItem key={at} value={at}>
          {label}
        </MenuItem>
      ))}
    </Select>
  );
}
