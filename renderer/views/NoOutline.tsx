import { isError } from '#shared/problem/diagnostic';
import Button from '@mui/material/Button';
import type { ReactNode } from 'react';
import type { DocumentAnalysis } from '../stores/analysis/analysis-store';
import { runCommand } from '../stores/window/commands';
import { EmptyView, LoadingView } from '../ui/components/Placeholders';

/** Says why a document shows no instances. */
export function NoOutline({
  analysis,
  icon,
}: {
  readonly analysis: DocumentAnalysis | undefined;
  readonly icon?: ReactNode;
}) {
  if (!analysis) return <LoadingView label="Reading the document…" />;
  return (
    <EmptyView
      icon={icon}
      title="No instances"
      actions={analysis.data && <Button onClick={() => runCommand('addInstance')}>Pick a type…</Button>}
    >
      {analysis.diagnostics.some(isError)
        ? 'Problems lists what is wrong with the text.'
        : 'An instance is one thing to manage.'}
    </EmptyView>
  );
}
