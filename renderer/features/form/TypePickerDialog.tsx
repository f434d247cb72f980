import Dialog from '@mui/material/Dialog';
import { addInstanceOf } from '../../stores/editing/add-instance';
import { useTypePicker, type Destination } from '../../stores/editing/instance-commands';
import { runInBackground } from '../../ui/components/Toasts';
import { TypeChoices, type TypeChoice } from '../../views/TypeChoices';

const close = (): void => useTypePicker.setState({ destination: undefined });

const paper = {
  'aria-label': 'Add an instance',
  sx: { alignSelf: 'flex-start', mt: '10vh', height: 'min(460px, 80vh)' },
};

export function TypePickerDialog({ destination }: { readonly destination: Destination }) {
  const add = (choice: TypeChoice): void => {
    close();
    runInBackground('The instance could not be added', () => addInstanceOf(choice, destination));
  };
  return (
    <Dialog open fullWidth onClose={close} slotProps={{ paper }}>
      <TypeChoices onPick={add} />
    </Dialog>
  );
}
