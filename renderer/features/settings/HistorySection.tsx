import type { Retention } from '#shared/history/past-run';
import { summarize } from '#shared/problem/diagnostic';
import { api } from '../../stores/ipc';
import { Muted } from '../../ui/components/layout';
import { useLoaded } from '../../ui/components/loadable';
import { LimitRow } from './LimitRow';
import { Section, SettingRow } from './Section';

const LIMITS = {
  runs: {
    title: 'Applies to keep',
    detail: 'As many other runs are kept beside them. Older ones go at the end of the next run.',
    minimum: 1,
  },
  snapshotMegabytes: {
    title: 'Megabytes of files kept for each apply',
    detail: 'A revert cannot put back what is changed or removed beyond this.',
    minimum: 0,
  },
};

const readRetention = (): Promise<Retention> => api.readRetention();

function Limit({ name, stored }: { readonly name: keyof Retention; readonly stored: number }) {
  return <LimitRow {...LIMITS[name]} stored={stored} save={(limit) => api.changeRetention({ [name]: limit })} />;
}

export function HistorySection() {
  const retention = useLoaded(readRetention, '');
  return (
    <Section title="History" description="These limits hold for the command line too.">
      {retention.status === 'loaded' ? (
        <>
          <Limit name="runs" stored={retention.value.runs} />
          <Limit name="snapshotMegabytes" stored={retention.value.snapshotMegabytes} />
        </>
      ) : (
        <SettingRow>
          <Muted>{retention.status === 'failed' ? retention.problems.map(summarize).join(' ') : 'Loading…'}</Muted>
        </SettingRow>
      )}
    </Section>
  );
}
