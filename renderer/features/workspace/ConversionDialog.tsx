import Button from '@mui/material/Button';
import DialogActions from '@mui/material/DialogActions';
import { LargeDialog } from '../../ui/components/LargeDialog';
import { Muted, Spacer } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { runInBackground } from '../../ui/components/Toasts';
import { Comparison } from './Comparison';
import { acceptConversion, dismissConversion, usePendingConversion } from './conversion-store';

/** Shows what a conversion would give, before anything changes. */
export function ConversionDialog() {
  const { pending } = usePendingConversion();
  if (!pending) return null;
  const { document, text, format, notes, newName } = pending;
  const target = newName === undefined ? 'DSC v3' : format.toUpperCase();
  return (
    <LargeDialog title={`Convert ${document.name} to ${target}?`} width="lg" onClose={dismissConversion}>
      {notes.map((note) => (
        <Notice key={note} tone="warning">
          {note}
        </Notice>
      ))}
      <Comparison titles={['Now', `As ${target}`]} before={document.text} after={text} drawsWhiteSpace={false} />
      <DialogActions>
        <Muted>
          {newName === undefined ? 'It replaces the text in the editor.' : `It opens as ${newName}.`} Nothing is written
          until you save.
        </Muted>
        <Spacer />
        <Button onClick={dismissConversion}>Cancel</Button>
        <Button
          autoFocus
          variant="contained"
          onClick={() => runInBackground('It could not be converted', () => acceptConversion(pending))}
        >
          Convert
        </Button>
      </DialogActions>
    </LargeDialog>
  );
}
