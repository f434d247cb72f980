import type { ComponentType } from 'react';
import { ResolvedTab } from '../../features/resolved/ResolvedTab';
import { ResultsTab } from '../../features/runs/ResultsTab';
import type { OpenDocument } from '../../stores/documents/document-store';
import type { WorkTabId } from '../../stores/window/navigation-store';
import { lazyView } from '../../ui/components/lazy-view';

interface WorkTab {
  readonly id: WorkTabId;
  readonly title: string;
  readonly View: ComponentType<{ readonly document: OpenDocument }>;
}

/** The tabs beside the text editor, from left to right. */
export const WORK_TABS = [
  { id: 'form', title: 'Form', View: lazyView(async () => (await import('../../features/form/FormTab')).FormTab) },
  { id: 'results', title: 'Results', View: ResultsTab },
  { id: 'graph', title: 'Graph', View: lazyView(async () => (await import('../../features/graph/GraphTab')).GraphTab) },
  { id: 'watch', title: 'Watch', View: lazyView(async () => (await import('../../features/watch/WatchTab')).WatchTab) },
  { id: 'resolved', title: 'Resolved', View: ResolvedTab },
  {
    id: 'parameters',
    title: 'Parameters',
    View: lazyView(async () => (await import('../../features/parameters/ParametersTab')).ParametersTab),
  },
] as const satisfies readonly WorkTab[];
