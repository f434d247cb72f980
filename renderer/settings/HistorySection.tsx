import type { Retention } from '#shared/history/past-run';
import { summarize } from '#shared/problem/diagnostic';
import Box from '@mui/material/Box';
import OutlinedInput from '@mui/material/OutlinedInput';
import { useId, useState } from 'react';
import { Muted } from '../components/layout';
import { useLoaded } from '../components/loadable';
import { attempt } from '../components/Toasts';
import { api } from '../ipc';
import { color } from '../theme/tokens';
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
  const { title, detail, minimum } = LIMITS[name];
  const id = useId();
  const [text, setText] = useState(String(stored));
  const isValid = /^\d{1,9}$/.test(text) && Number(text) >= minimum;
  const save = (): void => {
    if (isValid) attempt('The limit could not be saved', () => api.changeRetention({ [name]: Number(text) }));
  };
  return (
    <SettingRow>
      <Box sx={{ flex: 1, display: 'grid' }}>
        <label htmlFor={id}>{title}</label>
        <Muted role="status" style={{ fontSize: 12, color: isValid ? undefined : color.danger }}>
          {isValid ? detail : `Give a whole number of ${minimum} or more.`}
        </Muted>
      </Box>
      <OutlinedInput
        id={id}
        value={text}
        error={!isValid}
        inputProps={{ inputMode: 'numeric' }}
        onChange={({ target }) => setText(target.value.trim())}
        onBlur={save}
        onKeyDown={({ key }) => {
          if (key === 'Enter') save();
        }}
        sx={{ width: 96, '& input': { textAlign: 'right' } }}
      />
    </SettingRow>
  );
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
