import Dialog from '@mui/material/Dialog';
import { attempt } from '../components/Toasts';
import { addInstanceOf } from './adding';
import { useTypePicker, type Destination } from './instance-commands';
import { TypeChoices, type TypeChoice } from './TypeChoices';

const close = (): void => useTypePicker.setState({ destination: undefined });

const paper = {
  'aria-label': 'Add an instance',
  sx: { alignSelf: 'flex-start', mt: '10vh', height: 'min(460px, 80vh)' },
};

export function TypePickerDialog({ destination }: { readonly destination: Destination }) {
  const add = (choice: TypeChoice): void => {
    close();
    attempt('The instance could not be added', () => addInstanceOf(choice, destination));
  };
  return (
    <Dialog open fullWidth onClose={close} slotProps={{ paper }}>
      <TypeChoices onPick={add} />
    </Dialog>
  );
}
