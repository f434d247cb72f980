import type { RunListing } from '#shared/ipc/history';
import HistoryIcon from '@mui/icons-material/History';
import RefreshIcon from '@mui/icons-material/Refresh';
import Button from '@mui/material/Button';
import { useEffect, useMemo } from 'react';
import { countOf } from '../../ui/components/format';
import { ScreenHeader } from '../../ui/components/Headers';
import { Pane } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { EmptyView, FailedView, LoadingView } from '../../ui/components/Placeholders';
import { Split } from '../../views/Split';
import { ComparePage } from './ComparePage';
import { loadHistory, useHistory } from './history-store';
import { filterRuns } from './run-filter';
import { RunList } from './RunList';
import { RunPage } from './RunPage';

const FOLLOW_MILLISECONDS = 1500;

const refresh = (): void => void loadHistory();

/** The command line also adds runs, so reload when the window gets the focus, and poll while a run is in progress. */
function useFreshHistory(listing: RunListing | undefined): void {
  useEffect(() => {
    refresh();
    window.addEventListener('focus', refresh);
    return () => window.removeEventListener('focus', refresh);
  }, []);
  useEffect(() => {
    if (!listing?.runs.some(({ status }) => status === 'running')) return undefined;
    const timer = setTimeout(refresh, FOLLOW_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [listing]);
}

function Runs({ listing: { runs } }: { readonly listing: RunListing }) {
  const { filter, selectedId, pinned } = useHistory();
  const shown = useMemo(() => filterRuns(runs, filter), [runs, filter]);
  const selected = shown.find(({ id }) => id === selectedId) ?? shown[0];
  if (runs.length === 0) {
    return (
      <EmptyView icon={<HistoryIcon />} title="No runs yet">
        Each test, preview and apply is kept here, with the applies of the command line. An apply can be reverted.
      </EmptyView>
    );
  }
  const list = <RunList runs={shown} selectedId={selected?.id} />;
  return (
    <Split id="history" label="the list of runs" side="left" defaultSize="330px" minSize={240} pane={list}>
      {pinned ? <ComparePage pinned={pinned} other={selected} /> : selected && <RunPage entry={selected} />}
    </Split>
  );
}

export function HistoryScreen() {
  const loadable = useHistory((history) => history.listing);
  const listing = loadable.status === 'loaded' ? loadable.value : undefined;
  const [warning, ...moreWarnings] = listing?.warnings ?? [];
  useFreshHistory(listing);
  return (
    <Pane>
      <ScreenHeader title="History" detail={listing && countOf(listing.runs.length, 'run')}>
        <Button startIcon={<RefreshIcon />} onClick={refresh}>
          Refresh
        </Button>
      </ScreenHeader>
      {warning !== undefined && (
        <Notice tone="warning">
          {warning}{' '}
          {moreWarnings.length > 0 && `${countOf(moreWarnings.length, 'other journal')} cannot be read either.`}
        </Notice>
      )}
      {loadable.status === 'loading' && <LoadingView label="Reading the history…" />}
      {loadable.status === 'failed' && (
        <FailedView title="The history could not be read" problems={loadable.problems} onRetry={refresh} />
      )}
      {listing && <Runs listing={listing} />}
    </Pane>
  );
}
