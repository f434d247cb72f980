import type { PastRun, RunEntry } from '#shared/history/past-run';
import type { RunListing } from '#shared/ipc/history';
import { create } from 'zustand';
import { api } from '../../stores/ipc';
import { toLoadable, type Loadable } from '../../ui/components/loadable';
import { NO_FILTER, type RunFilter } from './run-filter';

interface HistoryState {
  readonly listing: Loadable<RunListing>;
  readonly filter: RunFilter;
  /** Until the user picks a run, the newest is shown. */
  readonly selectedId?: string;
  /** While there is one, the selected run is compared with it. */
  readonly pinned?: RunEntry;
}

export const useHistory = create<HistoryState>(() => ({ listing: { status: 'loading' }, filter: NO_FILTER }));

export async function loadHistory(): Promise<void> {
  useHistory.setState({ listing: await toLoadable(api.listRuns()) });
}

export const readRun = (id: string): Promise<PastRun> => api.readRun({ id });

/** Pins a run and preselects another of the same document: an earlier run of the same operation, or the nearest. */
export function startComparing(pinned: RunEntry): void {
  const { listing } = useHistory.getState();
  const runs = listing.status === 'loaded' ? listing.value.runs : [];
  const others = runs.filter(({ id, file }) => file === pinned.file && id !== pinned.id);
  const earlier = others.filter(({ id }) => id < pinned.id);
  const counterpart =
    earlier.find(({ operation }) => operation === pinned.operation) ?? earlier[0] ?? others.at(-1) ?? pinned;
  useHistory.setState({ pinned, selectedId: counterpart.id });
}

export function stopComparing(): void {
  useHistory.setState(({ pinned }) => ({ pinned: undefined, selectedId: pinned?.id }));
}
