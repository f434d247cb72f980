import AddIcon from '@mui/icons-material/Add';
import Button from '@mui/material/Button';
import OutlinedInput from '@mui/material/OutlinedInput';
import { useState } from 'react';
import { Row } from '../components/layout';

interface AddPropertyProps {
  /** Names the object. Empty for the top of the form. */
  readonly owner: string;
  readonly isTaken: (name: string) => boolean;
  readonly onAdd: (name: string) => void;
}

/** For an object whose names the user chooses. */
export function AddProperty({ owner, isTaken, onAdd }: AddPropertyProps) {
  const [name, setName] = useState('');
  const canAdd = name !== '' && !isTaken(name);
  const add = (): void => {
    if (!canAdd) return;
    onAdd(name);
    setName('');
  };
  return (
    <Row>
      <OutlinedInput
        value={name}
        placeholder="Property name"
        error={name !== '' && !canAdd}
        inputProps={{ 'aria-label': owner ? `New property of ${owner}` : 'New property' }}
        onChange={({ target }) => setName(target.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Enter') return;
          event.preventDefault();
          add();
        }}
        sx={{ width: 168, height: 26 }}
      />
      <Button startIcon={<AddIcon />} disabled={!canAdd} onClick={add}>
        Add
      </Button>
    </Row>
  );
}
