import type { PastRun, RunEntry } from '#shared/history/past-run';
import { OPERATION_WORDS } from '#shared/render/words';
import CompareIcon from '@mui/icons-material/CompareArrows';
import RevertIcon from '@mui/icons-material/Undo';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import { useState } from 'react';
import { shortPath } from '../../stores/window/session-store';
import { baseName, countOf } from '../../ui/components/format';
import { Mono, Pane, Row, Scroll } from '../../ui/components/layout';
import { useLoaded } from '../../ui/components/loadable';
import { Notice } from '../../ui/components/Notice';
import { EmptyView, FailedView, LoadingView } from '../../ui/components/Placeholders';
import { PropertyTable } from '../../ui/components/PropertyTable';
import { TabBar } from '../../ui/components/TabBar';
import { CodeView } from '../../ui/monaco/CodeView';
import { Messages } from '../../ui/results/Messages';
import { RunResults } from '../../ui/results/RunResults';
import { CopyAction } from '../../views/PathText';
import { SaveReport } from '../../views/SaveReport';
import { readRun, startComparing, useHistory } from './history-store';
import { PageHeader } from './PageHeader';
import { RevertDialog } from './RevertDialog';
import { NO_FILTER, timeOf } from './run-filter';

const TITLES = { results: 'Results', messages: 'Messages', document: 'Document', parameters: 'Parameters' };
type TabId = keyof typeof TITLES;

function Parameters({ run: { parameters } }: { readonly run: PastRun }) {
  if (parameters.size === 0)
    return <EmptyView title="No values were given">Any parameters had their defaults.</EmptyView>;
  const changes = Array.from(parameters, ([name, before]) => ({ name, before, status: 'matching' as const }));
  return (
    <Scroll tabIndex={0} sx={{ p: 1.5 }}>
      <PropertyTable changes={changes} headings={['Value']} />
    </Scroll>
  );
}

function TabContent({ run, tab }: { readonly run: PastRun; readonly tab: TabId }) {
  if (tab === 'results') return <RunResults view={run.view} />;
  if (tab === 'messages') return <Messages view={run.view} />;
  if (tab === 'parameters') return <Parameters run={run} />;
  if (run.text !== undefined) return <CodeView label="The document as it was run" text={run.text} language="yaml" />;
  return (
    <EmptyView title="The document was not kept">
      The run did not get far enough to tell which parts of it are secrets.
    </EmptyView>
  );
}

function Facts({ entry }: { readonly entry: RunEntry }) {
  const { id, file, user, host, startedBy, systemRoot } = entry;
  const facts = [timeOf(entry), `${user} on ${host}`, startedBy.replace('-', ' '), systemRoot && `under ${systemRoot}`];
  return (
    <>
      <Box>{shortPath(file)}</Box>
      <Row sx={{ flexWrap: 'wrap', gap: 0, columnGap: 0.5 }}>
        {facts.filter(Boolean).join(' · ')} · <Mono sx={{ fontSize: 11 }}>{id}</Mono>
        <CopyAction label="Copy the run’s id" text={id} />
      </Row>
    </>
  );
}

function LinkedRun({ id, children }: { readonly id: string; readonly children: string }) {
  const isKept = useHistory(
    ({ listing }) => listing.status === 'loaded' && listing.value.runs.some((it) => it.id === id),
  );
  const show = (): void => useHistory.setState({ selectedId: id, filter: NO_FILTER });
  return (
    <Notice tone="muted" action={isKept && <Button onClick={show}>Show that run</Button>}>
      {children} <Mono>{id}</Mono>.
    </Notice>
  );
}

export function RunPage({ entry }: { readonly entry: RunEntry }) {
  const { id, file, operation, status, reverts, revertedBy } = entry;
  // Reload with each new listing only while the run is in progress.
  const loadable = useLoaded(readRun, id, status === 'running' ? entry : status);
  const run = loadable.status === 'loaded' ? loadable.value : undefined;
  const [tab, setTab] = useState<TabId>('results');
  const [isReverting, setReverting] = useState(false);
  const counts: Partial<Record<TabId, number>> = {
    messages: run?.view.messages.length,
    parameters: run?.parameters.size,
  };
  const tabs = (Object.keys(TITLES) as TabId[]).map((each) => ({ id: each, title: TITLES[each], count: counts[each] }));
  const actions = (
    <>
      <Button startIcon={<CompareIcon />} onClick={() => startComparing(entry)}>
        Compare
      </Button>
      {run && <SaveReport view={run.view} facts={entry} />}
      {operation === 'set' && (
        <Button
          variant="contained"
          startIcon={<RevertIcon />}
          disabled={status === 'running'}
          onClick={() => setReverting(true)}
        >
          Revert…
        </Button>
      )}
    </>
  );
  return (
    <Pane>
      <PageHeader title={`${OPERATION_WORDS[operation].noun} of ${baseName(file)}`} actions={actions}>
        <Facts entry={entry} />
      </PageHeader>
      {reverts !== undefined && <LinkedRun id={reverts}>This run takes back</LinkedRun>}
      {revertedBy !== undefined && <LinkedRun id={revertedBy}>This run was reverted by</LinkedRun>}
      <TabBar label="Parts of the run" tabs={tabs} current={tab} onChange={setTab} />
      {run && run.damagedLines > 0 && (
        <Notice tone="warning">{countOf(run.damagedLines, 'line')} of this run’s journal cannot be read.</Notice>
      )}
      <Pane key={id} role="tabpanel" aria-label={TITLES[tab]}>
        {loadable.status === 'loading' && <LoadingView />}
        {loadable.status === 'failed' && <FailedView title="The run could not be read" problems={loadable.problems} />}
        {run && <TabContent run={run} tab={tab} />}
      </Pane>
      {isReverting && <RevertDialog entry={entry} onClose={() => setReverting(false)} />}
    </Pane>
  );
}
