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
import { FormSection } from './FormSection';
import { changesOf, mapAt, type FormSubject } from './subject';

interface PropertiesProps {
  readonly subject: FormSubject;
  readonly node: OutlineNode;
  readonly known: KnownType | undefined;
  /** The instance has one state of its own, which those in a loop or under an adapter have not. */
  readonly canBeRead: boolean;
}

function ActualValuesButton({ subject: { documentId }, node, known }: PropertiesProps) {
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
  const { subject, known, canBeRead } = props;
  return (
    <FormSection
      title="Properties"
      action={canBeRead && known?.entry.kind === 'resource' && <ActualValuesButton {...props} />}
    >
      <SchemaForm
        expressions
        label="Desired state"
        schema={known?.schema ?? EMPTY_MAP}
        value={mapAt(subject.data, ['properties'])}
        onChange={changesOf(subject, 'properties')}
      />
    </FormSection>
  );
}
