import { isError } from '#shared/problem/diagnostic';
import type { ReactNode } from 'react';
import type { DocumentAnalysis } from '../analysis/analysis-store';
import { EmptyView, LoadingView } from '../components/Placeholders';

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
    <EmptyView icon={icon} title="No instances">
      {analysis.diagnostics.some(isError)
        ? 'Problems lists what is wrong with the text.'
        : 'Add one under resources in the text.'}
    </EmptyView>
  );
}
