import { viewOfReport } from '#shared/fleet/report';
import type { ReportEntry } from '#shared/fleet/summary';
import type { RunView } from '#shared/run/run-view';
import { useCallback, type ReactNode } from 'react';
import { api } from '../../stores/ipc';
import { useLoaded } from '../../ui/components/loadable';
import { EmptyView, FailedView, LoadingView } from '../../ui/components/Placeholders';
import { useFleet } from './fleet-store';

interface StoredReportProps {
  readonly entry: ReportEntry;
  readonly children: (view: RunView) => ReactNode;
}

function LoadedReport({ path, entry, children }: StoredReportProps & { readonly path: string }) {
  const read = useCallback(async (id: string) => viewOfReport(await api.readNodeReport({ path, id })), [path]);
  const reading = useLoaded(read, entry.id);
  if (reading.status === 'loading') return <LoadingView />;
  if (reading.status === 'failed') return <FailedView title="The report cannot be read" problems={reading.problems} />;
  if (entry.status === 'unreachable')
    return <FailedView title={`${entry.node} could not be reached`} problems={reading.value.problems} />;
  return children(reading.value);
}

/** Loads a node's full report, as the grid holds only a summary. */
export function StoredReport(props: StoredReportProps) {
  const path = useFleet((fleet) => fleet.path);
  const { id, node } = props.entry;
  if (path === undefined || id === '') return <EmptyView title="No report">None is kept for {node}.</EmptyView>;
  return <LoadedReport path={path} {...props} />;
}
