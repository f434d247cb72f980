import { compareRuns, type RunComparison, type InstanceComparison } from '#shared/history/compare';
import { summarizeEntry, type RunEntry } from '#shared/history/past-run';
import { OPERATION_WORDS } from '#shared/render/words';
import type { InstanceState } from '#shared/run/events';
import CompareIcon from '@mui/icons-material/CompareArrows';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import { useMemo, useState } from 'react';
import { baseName } from '../../ui/components/format';
import { Detail, Muted, Pane, Row, Scroll, Truncated } from '../../ui/components/layout';
import { useLoaded } from '../../ui/components/loadable';
import { EmptyView, FailedView, LoadingView } from '../../ui/components/Placeholders';
import { PropertyTable } from '../../ui/components/PropertyTable';
import { StateLabel } from '../../ui/components/StateIcon';
import { TabBar } from '../../ui/components/TabBar';
import { TextDiff } from '../../ui/components/TextDiff';
import { VirtualList } from '../../ui/components/VirtualList';
import { hairline } from '../../ui/theme/tokens';
import { readRun, stopComparing } from './history-store';
import { PageHeader } from './PageHeader';
import { timeOf } from './run-filter';

const TITLES = { instances: 'Instances', document: 'Document', parameters: 'Parameters' };
type TabId = keyof typeof TITLES;

const keyOf = ({ key }: InstanceComparison): string => key;

function StateIn({ state }: { readonly state: InstanceState | undefined }) {
  return state ? <StateLabel state={state} /> : <Muted sx={{ flex: 'none', fontSize: 12 }}>Not in the run</Muted>;
}

function InstanceRow({
  instance: { name, type, from, to, actual, desired },
}: {
  readonly instance: InstanceComparison;
}) {
  return (
    <Box
      role="group"
      aria-label={name}
      sx={{ display: 'grid', gridTemplateColumns: 'minmax(0, 1fr)', gap: 0.75, px: 1.5, py: 1, borderBottom: hairline }}
    >
      <Row>
        <Truncated title={name} style={{ fontWeight: 500 }}>
          {name}
        </Truncated>
        <Detail title={type}>{type}</Detail>
        <StateIn state={from} />
        <Muted>→</Muted>
        <StateIn state={to} />
      </Row>
      {actual.length > 0 && <PropertyTable changes={actual} headings={['Machine, earlier', 'Machine, later']} />}
      {desired.length > 0 && <PropertyTable changes={desired} headings={['Desired, earlier', 'Desired, later']} />}
    </Box>
  );
}

function TabContent({ comparison, tab }: { readonly comparison: RunComparison; readonly tab: TabId }) {
  const { instances, parameters, document } = comparison;
  if (tab === 'instances' && instances.length > 0) {
    return (
      <VirtualList aria-label="Instances that differ" items={instances} keyOf={keyOf} rowHeight={37}>
        {(instance) => <InstanceRow instance={instance} />}
      </VirtualList>
    );
  }
  if (tab === 'document' && document) {
    return (
      <Scroll tabIndex={0}>
        <TextDiff lines={document} />
      </Scroll>
    );
  }
  if (tab === 'parameters' && parameters.length > 0) {
    return (
      <Scroll tabIndex={0} sx={{ p: 1.5 }}>
        <PropertyTable changes={parameters} headings={['Earlier', 'Later']} />
      </Scroll>
    );
  }
  return <EmptyView title="No difference">The history shows none here. It cannot compare secrets.</EmptyView>;
}

function Differences({ from, to }: { readonly from: RunEntry; readonly to: RunEntry }) {
  const [first, second] = [useLoaded(readRun, from.id), useLoaded(readRun, to.id)];
  const [earlier, later] = [first, second].map((run) => (run.status === 'loaded' ? run.value : undefined));
  const comparison = useMemo(() => earlier && later && compareRuns(earlier, later), [earlier, later]);
  const [tab, setTab] = useState<TabId>('instances');
  const problems = [first, second].flatMap((run) => (run.status === 'failed' ? run.problems : []));
  if (problems.length > 0) return <FailedView title="The runs could not be read" problems={problems} />;
  if (!comparison) return <LoadingView />;
  const counts = {
    instances: comparison.instances.length,
    document: comparison.document?.filter(({ kind }) => kind !== 'same').length,
    parameters: comparison.parameters.length,
  };
  const tabs = (Object.keys(TITLES) as TabId[]).map((id) => ({ id, title: TITLES[id], count: counts[id] }));
  return (
    <>
      <TabBar label="What differs" tabs={tabs} current={tab} onChange={setTab} />
      <Pane role="tabpanel" aria-label={TITLES[tab]}>
        <TabContent comparison={comparison} tab={tab} />
      </Pane>
    </>
  );
}

const describe = (run: RunEntry): string =>
  `${OPERATION_WORDS[run.operation].noun} of ${baseName(run.file)} · ${timeOf(run)} · ${summarizeEntry(run)}`;

export function ComparePage({ pinned, other = pinned }: { readonly pinned: RunEntry; readonly other?: RunEntry }) {
  const [from, to] = pinned.id < other.id ? [pinned, other] : [other, pinned];
  const isPair = from.id !== to.id;
  return (
    <Pane>
      <PageHeader title="Two runs compared" actions={<Button onClick={stopComparing}>Stop comparing</Button>}>
        {isPair && <Box>Earlier: {describe(from)}</Box>}
        <Box>
          {isPair && 'Later: '}
          {describe(to)}
        </Box>
      </PageHeader>
      {isPair ? (
        <Differences from={from} to={to} />
      ) : (
        <EmptyView icon={<CompareIcon />} title="Pick another run in the list" />
      )}
    </Pane>
  );
}
