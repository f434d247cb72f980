import Button from '@mui/material/Button';
import DialogActions from '@mui/material/DialogActions';
import { LargeDialog } from '../../ui/components/LargeDialog';
import { Muted, Spacer } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { attempt } from '../../ui/components/Toasts';
import { Comparison } from './Comparison';
import { acceptProposal, dismissProposal, useProposal } from './conversion-store';

/** Shows what a conversion would give, before anything changes. */
export function ConversionDialog() {
  const { proposal } = useProposal();
  if (!proposal) return null;
  const { document, text, format, notes, newName } = proposal;
  const target = newName === undefined ? 'DSC v3' : format.toUpperCase();
  return (
    <LargeDialog title={`Convert ${document.name} to ${target}?`} width="lg" onClose={dismissProposal}>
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
        <Button onClick={dismissProposal}>Cancel</Button>
        <Button
          autoFocus
          variant="contained"
          onClick={() => attempt('It could not be converted', () => acceptProposal(proposal))}
        >
          Convert
        </Button>
      </DialogActions>
    </LargeDialog>
  );
}
