import { Suspense } from 'react';
import { useTypePicker } from '../../stores/editing/instance-commands';
import { lazyView } from '../../ui/components/lazy-view';

const TypePickerDialog = lazyView(async () => (await import('./TypePickerDialog')).TypePickerDialog);

export function TypePickerHost() {
  const { destination } = useTypePicker();
  return <Suspense>{destination && <TypePickerDialog destination={destination} />}</Suspense>;
}
