import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import type { Value } from '#shared/value/value';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import Dialog from '@mui/material/Dialog';
import DialogActions from '@mui/material/DialogActions';
import DialogContent from '@mui/material/DialogContent';
import DialogTitle from '@mui/material/DialogTitle';
import OutlinedInput from '@mui/material/OutlinedInput';
import { useId, useState } from 'react';
import { api } from '../../stores/ipc';
import { DiagnosticList } from '../../ui/components/DiagnosticList';
import { Help } from '../../ui/schema-form/FieldLayout';
import { TEXT } from '../../ui/schema-form/text-codecs';
import { TextControl } from '../../ui/schema-form/TextControl';

interface SecretDialogProps {
  /** The secret to replace. */
  readonly name?: string;
  readonly stored: readonly string[];
  readonly onClose: () => void;
}

export function SecretDialog({ name: fixedName, stored, onClose }: SecretDialogProps) {
  const id = useId();
  const [typedName, setName] = useState(fixedName ?? '');
  const [value, setValue] = useState<Value>();
  const [problems, setProblems] = useState<readonly Diagnostic[]>([]);
  const name = typedName.trim();
  const replaces = stored.includes(name);
  const store = (): void => {
    if (name === '' || typeof value !== 'string') return;
    api.storeSecret({ name, value }).then(onClose, (error: unknown) => setProblems(asFailure(error).diagnostics));
  };

  return (
    <Dialog open maxWidth="xs" fullWidth onClose={onClose}>
      <Box
        component="form"
        onSubmit={(event) => {
          event.preventDefault();
          store();
        }}
      >
        <DialogTitle>{fixedName === undefined ? 'Add a secret' : `Replace ${fixedName}`}</DialogTitle>
        <DialogContent
          sx={{ display: 'grid', gridTemplateColumns: '48px minmax(0, 1fr)', gap: 1, alignItems: 'baseline' }}
        >
          <label htmlFor={`${id}-name`}>Name</label>
          <OutlinedInput
            id={`${id}-name`}
            autoFocus
            readOnly={fixedName !== undefined}
            value={typedName}
            onChange={({ target }) => setName(target.value)}
          />
          <label htmlFor={id}>Value</label>
          <div>
            <TextControl
              name="Value"
              id={id}
              describedBy={`${id}-help`}
              codec={TEXT}
              masked
              value={value}
              placeholder=""
              invalid={false}
              onChange={setValue}
            />
            <Help id={`${id}-help`}>
              {replaces ? 'It takes the place of the stored value.' : "It goes into the system's keychain."}
            </Help>
            <DiagnosticList diagnostics={problems} />
          </div>
        </DialogContent>
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="contained" disabled={name === '' || value === undefined}>
            {replaces ? 'Replace' : 'Store'}
          </Button>
        </DialogActions>
      </Box>
    </Dialog>
  );
}
