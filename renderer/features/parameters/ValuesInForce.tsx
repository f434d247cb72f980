import TuneIcon from '@mui/icons-material/TuneOutlined';
import Button from '@mui/material/Button';
import { lazy, Suspense } from 'react';
import { typedValues } from '../../stores/parameters/choice';
import { useDocumentValues } from '../../stores/parameters/parameter-store';
import { useMissingValues } from '../../stores/parameters/run-values';
import { showWorkTab } from '../../stores/window/navigation-store';
import { baseName, countOf } from '../../ui/components/format';
import { Truncated } from '../../ui/components/layout';

const MissingValuesDialog = lazy(async () => ({
  default: (await import('./MissingValuesDialog')).MissingValuesDialog,
}));

/** Where a run's values come from, in a few words. It is empty where the document's defaults are all there is. */
function useValueSources(documentId: string): string {
  const { choice, declared } = useDocumentValues(documentId);
  const typed = typedValues(choice, declared).size;
  return [choice.node, choice.file && baseName(choice.file), typed > 0 && countOf(typed, 'override')]
    .filter(Boolean)
    .join(' · ');
}

/** Stands beside the run buttons, so that nobody applies another node's values unawares. */
export function ValuesInForce({ documentId }: { readonly documentId: string }) {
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
  const { question } = useMissingValues();
  return <Suspense>{question && <MissingValuesDialog {...question} />}</Suspense>;
}
