import Dialog from '@mui/material/Dialog';
import { addInstanceOf } from '../../stores/editing/adding';
import { useTypePicker, type Destination } from '../../stores/editing/instance-commands';
import { attempt } from '../../ui/components/Toasts';
import { TypeChoices, type TypeChoice } from '../../views/TypeChoices';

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
