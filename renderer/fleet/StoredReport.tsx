import { viewOfReport } from '#shared/fleet/report';
import type { ReportEntry } from '#shared/fleet/summary';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import type { RunView } from '#shared/state/run-view';
import { useEffect, useState, type ReactNode } from 'react';
import { EmptyView, FailedView, LoadingView } from '../components/Placeholders';
import { api } from '../ipc';
import { useFleet } from './fleet-store';

interface Reading {
  readonly id: string;
  readonly view?: RunView;
  readonly problems?: readonly Diagnostic[];
}

interface StoredReportProps {
  readonly entry: ReportEntry;
  readonly children: (view: RunView) => ReactNode;
}

/** Fetches the states of a report, which the grid does without. */
export function StoredReport({ entry: { id, node, status }, children }: StoredReportProps) {
  const path = useFleet((fleet) => fleet.path);
  const [reading, setReading] = useState<Reading>();
  useEffect(() => {
    if (path === undefined || id === '') return;
    const request = new AbortController();
    void api
      .readNodeReport({ path, id }, { signal: request.signal })
      .then((report) => ({ view: viewOfReport(report) }))
      .catch((error: unknown) => ({ problems: asFailure(error).diagnostics }))
      .then((found) => request.signal.aborted || setReading({ id, ...found }));
    return () => request.abort();
  }, [path, id]);

  if (id === '') return <EmptyView title="No report">None is kept for {node}.</EmptyView>;
  if (reading?.id !== id) return <LoadingView />;
  if (!reading.view) return <FailedView title="The report cannot be read" problems={reading.problems ?? []} />;
  if (status === 'unreachable')
    return <FailedView title={`${node} could not be reached`} problems={reading.view.problems} />;
  return children(reading.view);
}
