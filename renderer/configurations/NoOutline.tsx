import { isError } from '#shared/problem/diagnostic';
import Button from '@mui/material/Button';
import type { ReactNode } from 'react';
import type { DocumentAnalysis } from '../analysis/analysis-store';
import { EmptyView, LoadingView } from '../components/Placeholders';
import { runCommand } from '../shell/commands';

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
