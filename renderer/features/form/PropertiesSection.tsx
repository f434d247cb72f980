import type { KnownType } from '#shared/language/analysis/known-type';
import type { OutlineNode } from '#shared/language/analysis/outline';
import { EMPTY_MAP } from '#shared/value/value';
import DownloadIcon from '@mui/icons-material/SaveAlt';
import Button from '@mui/material/Button';
import { useEffect, useState } from 'react';
import { StateIcon } from '../../ui/components/StateIcon';
import { toastFailure } from '../../ui/components/Toasts';
import { SchemaForm } from '../../ui/schema-form/SchemaForm';
import { fillFromMachine } from './actual-values';
import { changesOf, mapAt, type FormTarget } from './form-target';
import { FormSection } from './FormSection';

interface PropertiesProps {
  readonly formTarget: FormTarget;
  readonly node: OutlineNode;
  readonly known: KnownType | undefined;
  /** False inside a loop or an adapter, where an instance has no single state to read. */
  readonly canBeRead: boolean;
}

function ActualValuesButton({ formTarget: { documentId }, node, known }: PropertiesProps) {
  const [reading, setReading] = useState<AbortController>();
  useEffect(() => () => reading?.abort(), [reading]);
  const read = (): void => {
    const controller = new AbortController();
    setReading(controller);
    void fillFromMachine(documentId, node, known?.schema, controller.signal)
      .catch(
        (error: unknown) => controller.signal.aborted || toastFailure('The actual values could not be read', error),
      )
      .finally(() => setReading((current) => (current === controller ? undefined : current)));
  };
  return (
    <Button
      title="Reads this instance from the machine, and writes what it finds into the form"
      startIcon={reading ? <StateIcon state="running" decorative /> : <DownloadIcon />}
      onClick={reading ? () => setReading(undefined) : read}
    >
      {reading ? 'Stop reading' : 'Use actual values'}
    </Button>
  );
}

export function PropertiesSection(props: PropertiesProps) {
  const { formTarget, known, canBeRead } = props;
  return (
    <FormSection
      title="Properties"
      action={canBeRead && known?.entry.kind === 'resource' && <ActualValuesButton {...props} />}
    >
      <SchemaForm
        expressions
        label="Desired state"
        schema={known?.schema ?? EMPTY_MAP}
        value={mapAt(formTarget.data, ['properties'])}
        onChange={changesOf(formTarget, 'properties')}
      />
    </FormSection>
  );
}
