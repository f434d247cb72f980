import type { ComponentType } from 'react';
import { lazyView } from '../components/lazy-view';
import type { OpenDocument } from '../documents/document-store';
import { ResolvedTab } from '../resolved/ResolvedTab';
import { ResultsTab } from '../runs/ResultsTab';

interface WorkTab {
  readonly id: string;
  readonly title: string;
  readonly View: ComponentType<{ readonly document: OpenDocument }>;
}

/** The views of a document that stand beside its text, from left to right. */
export const WORK_TABS = [
  { id: 'form', title: 'Form', View: lazyView(async () => (await import('../form/FormTab')).FormTab) },
  { id: 'results', title: 'Results', View: ResultsTab },
  { id: 'graph', title: 'Graph', View: lazyView(async () => (await import('../graph/GraphTab')).GraphTab) },
  { id: 'watch', title: 'Watch', View: lazyView(async () => (await import('../watch/WatchTab')).WatchTab) },
  { id: 'resolved', title: 'Resolved', View: ResolvedTab },
  {
    id: 'parameters',
    title: 'Parameters',
    View: lazyView(async () => (await import('../parameters/ParametersTab')).ParametersTab),
  },
] as const satisfies readonly WorkTab[];

export type WorkTabId = (typeof WORK_TABS)[number]['id'];
