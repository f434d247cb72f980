import { EMPTY_RUN } from '#shared/run/run-view';
import { useMemo } from 'react';
import { analyses, NO_OUTLINE } from '../analysis/analysis-store';
import type { OpenDocument } from '../documents/document-store';
import { useValuesChanged } from '../parameters/run-values';
import { linkRun, type RunLinks } from './run-links';
import { isStale, runs } from './run-store';

/** Joins a document's latest run to its outline. */
export function useRunLinks(document: OpenDocument): RunLinks {
  const run = runs.use(document.id);
  const outline = analyses.use(document.id)?.outline ?? NO_OUTLINE;
  const view = run?.view ?? EMPTY_RUN;
  const hasOtherValues = useValuesChanged(document.id, run?.request);
  const stale = run !== undefined && (isStale(run, document) || hasOtherValues);
  return useMemo(() => linkRun(view, outline, stale), [view, outline, stale]);
}
