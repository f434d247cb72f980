import { Suspense } from 'react';
import { lazyView } from '../components/lazy-view';
import { useTypePicker } from './instance-commands';

const TypePickerDialog = lazyView(async () => (await import('./TypePickerDialog')).TypePickerDialog);

export function TypePickerHost() {
  const { destination } = useTypePicker();
  return <Suspense>{destination && <TypePickerDialog destination={destination} />}</Suspense>;
}
