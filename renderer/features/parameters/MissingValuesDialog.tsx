import { whyInvalid } from '#shared/document/parameter-check';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import Dialog from '@mui/material/Dialog';
import DialogActions from '@mui/material/DialogActions';
import DialogContent from '@mui/material/DialogContent';
import DialogTitle from '@mui/material/DialogTitle';
import { useDocumentValues } from '../../stores/parameters/parameter-store';
import type { MissingValuesPrompt } from '../../stores/parameters/run-values';
import { Muted } from '../../ui/components/layout';
import { focusControl } from '../../ui/parameters/ValueControl';
import { ParameterRow } from './ParameterRow';

export function MissingValuesDialog({ documentId, names, answer }: MissingValuesPrompt) {
  const values = useDocumentValues(documentId);
  const given = names.flatMap((name) => {
    const supplied = values.resolution.parameters.get(name);
    return supplied ? [{ fault: whyInvalid(supplied.value, values.declared.get(name) ?? {}) }] : [];
  });
  const isSound = given.every(({ fault }) => fault === undefined);
  const isComplete = isSound && given.length === names.length;
  return (
    <Dialog
      open
      maxWidth="xs"
      fullWidth
      onClose={() => answer(false)}
      slotProps={{ transition: { onEntered: focusControl } }}
    >
      <Box
        component="form"
        sx={{ display: 'contents' }}
        onSubmit={(event) => {
          event.preventDefault();
          if (isComplete) answer(true);
        }}
      >
        <DialogTitle>
          {names.length === 1 ? 'This run needs a value' : `This run needs ${names.length} values`}
        </DialogTitle>
        <DialogContent sx={{ display: 'grid', gridTemplateColumns: 'minmax(0, 1fr)', gap: 1.75 }}>
          <Muted>What you enter is kept until you close the document, and is not saved.</Muted>
          {names.map((name) => (
            <ParameterRow key={name} documentId={documentId} name={name} values={values} />
          ))}
        </DialogContent>
        <DialogActions>
          {!isComplete && (
            <Button
              variant="text"
              title="An instance that reads a missing value fails"
              disabled={!isSound}
              onClick={() => answer(true)}
              sx={{ mr: 'auto' }}
            >
              Go on without
            </Button>
          )}
          <Button onClick={() => answer(false)}>Cancel</Button>
          <Button type="submit" variant="contained" disabled={!isComplete}>
            Continue
          </Button>
        </DialogActions>
      </Box>
    </Dialog>
  );
}
