import CloseIcon from '@mui/icons-material/Close';
import SearchIcon from '@mui/icons-material/Search';
import OutlinedInput, { type OutlinedInputProps } from '@mui/material/OutlinedInput';
import type { KeyboardEvent } from 'react';
import { color } from '../theme/tokens';
import { IconAction } from './IconAction';

interface SearchFieldProps extends Pick<OutlinedInputProps, 'autoFocus' | 'fullWidth' | 'placeholder'> {
  /** The accessible name, and the placeholder unless a shorter one is given. */
  readonly label: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

export function SearchField({ label, value, onChange, ...input }: SearchFieldProps) {
  const clearOnEscape = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape' || value === '') return;
    event.stopPropagation();
    onChange('');
  };
  return (
    <OutlinedInput
      {...input}
      value={value}
      placeholder={input.placeholder ?? label}
      inputProps={{ 'aria-label': label, role: 'searchbox' }}
      onChange={(event) => {
        onChange(event.target.value);
      }}
      onKeyDown={clearOnEscape}
      startAdornment={<SearchIcon sx={{ color: color.muted }} />}
      endAdornment={
        value !== '' && (
          <IconAction
            label="Clear"
            onClick={() => {
              onChange('');
            }}
          >
            <CloseIcon sx={{ fontSize: 14 }} />
          </IconAction>
        )
      }
      sx={{
        height: 26,
        minWidth: 64,
        width: input.fullWidth ? '100%' : 170,
        pl: 0.75,
        pr: 0.25,
        '& input': { px: 0.5, py: 0, textOverflow: 'ellipsis' },
      }}
    />
  );
}
