import AddIcon from '@mui/icons-material/Add';
import OutlinedInput from '@mui/material/OutlinedInput';
import { useState } from 'react';
import { IconAction } from '../../ui/components/IconAction';

interface AddNameProps {
  readonly label: string;
  readonly disabled?: boolean;
  /** Resolves to whether the name was added. If it was not, it stays in the input. */
  readonly onAdd: (name: string) => Promise<boolean>;
}

export function AddName({ label, disabled, onAdd }: AddNameProps) {
  const [name, setName] = useState('');
  const add = async (): Promise<void> => {
    if (await onAdd(name.trim())) setName((current) => (current === name ? '' : current));
  };
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        void add();
      }}
    >
      <OutlinedInput
        value={name}
        placeholder={label}
        disabled={disabled}
        inputProps={{ 'aria-label': label }}
        onChange={({ target }) => setName(target.value)}
        endAdornment={
          <IconAction type="submit" label="Add" disabled={name.trim() === ''}>
            <AddIcon sx={{ fontSize: 14 }} />
          </IconAction>
        }
        sx={{ height: 26, width: 170, pr: 0.25 }}
      />
    </form>
  );
}
