import TuneIcon from '@mui/icons-material/TuneOutlined';
import Button from '@mui/material/Button';
import { lazy, Suspense } from 'react';
import { typedValues } from '../../stores/parameters/parameter-inputs';
import { useDocumentValues } from '../../stores/parameters/parameter-store';
import { useMissingValues } from '../../stores/parameters/run-values';
import { showWorkTab } from '../../stores/window/navigation-store';
import { baseName, countOf } from '../../ui/components/format';
import { Truncated } from '../../ui/components/layout';

const MissingValuesDialog = lazy(async () => ({
  default: (await import('./MissingValuesDialog')).MissingValuesDialog,
}));

/** Summarises where a run's parameter values come from. Empty if only the document's defaults apply. */
function useValueSources(documentId: string): string {
  const { inputs, declared } = useDocumentValues(documentId);
  const typed = typedValues(inputs, declared).size;
  return [inputs.node, inputs.file && baseName(inputs.file), typed > 0 && countOf(typed, 'override')]
    .filter(Boolean)
    .join(' · ');
}

/** Shown beside the run buttons, so that nobody applies another node's values by accident. */
export function ActiveValuesButton({ documentId }: { readonly documentId: string }) {
  const sources = useValueSources(documentId);
  if (sources === '') return null;
  return (
    <Button
      variant="text"
      startIcon={<TuneIcon />}
      title={`Runs use the values of: ${sources}`}
      aria-label={`Parameters: ${sources}`}
      onClick={() => showWorkTab('parameters')}
      sx={{ maxWidth: 190, mr: 0.75 }}
    >
      <Truncated>{sources}</Truncated>
    </Button>
  );
}

export function MissingValuesHost() {
  const { prompt } = useMissingValues();
  return <Suspense>{prompt && <MissingValuesDialog {...prompt} />}</Suspense>;
}
