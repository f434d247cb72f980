import { OPERATION_WORDS, STATE_WORDS } from '#shared/render/words';
import { formatDuration } from '#shared/run/duration';
import { restartTarget } from '#shared/run/restart';
import { secondsOf, summarizeRun, totalOf, type RunView } from '#shared/run/run-view';
import Box from '@mui/material/Box';
import LinearProgress from '@mui/material/LinearProgress';
import { styled } from '@mui/material/styles';
import Typography from '@mui/material/Typography';
import { Muted, Row } from '../components/layout';
import { Notice } from '../components/Notice';
import { SearchField } from '../components/SearchField';
import { StateFilter } from '../components/StateFilter';
import { StateIcon } from '../components/StateIcon';
import { overallState, STATES_BY_URGENCY } from '../components/states';
import { hairline } from '../theme/tokens';
import type { ResultFilter } from './result-rows';

const Frame = styled('div')({
  position: 'relative',
  flex: 'none',
  display: 'grid',
  gap: 8,
  padding: '12px 12px 10px',
  borderBottom: hairline,
  containerType: 'inline-size',
});

/** Hides the run's duration in a narrow pane, where it would wrap to a second line. */
const ONLY_WITH_ROOM = { '@container (width < 440px)': { display: 'none' } };

function caption(view: RunView): string {
  const { operation = 'test', status } = view;
  const { noun, doing } = OPERATION_WORDS[operation];
  if (status === 'running') return `${doing}…`;
  if (view.problems.some(({ code }) => code === 'interrupted')) return `${noun} interrupted`;
  if (status !== 'succeeded') return `${noun} ${status}`;
  return `${noun} took ${formatDuration(secondsOf(view) ?? 0)}`;
}

function Progress({ view: { counts } }: { readonly view: RunView }) {
  const total = totalOf(counts);
  const done = total - counts.running - counts.notChecked;
  return (
    <LinearProgress
      aria-label="Progress of the run"
      variant={done === 0 ? 'indeterminate' : 'determinate'}
      value={done === 0 ? undefined : (100 * done) / total}
      sx={{ position: 'absolute', inset: 'auto 0 -1px' }}
    />
  );
}

interface RunSummaryProps {
  readonly view: RunView;
  readonly filter: ResultFilter;
  readonly onFilter: (filter: ResultFilter) => void;
}

export function RunSummary({ view, filter, onFilter }: RunSummaryProps) {
  const running = view.status === 'running';
  const states = STATES_BY_URGENCY.filter(
    (state) => filter.states.has(state) || (view.counts[state] > 0 && state !== 'running'),
  );
  return (
    <Frame>
      <Row role="status" aria-label="Summary" aria-busy={running} sx={{ flexWrap: 'wrap', rowGap: 0 }}>
        <StateIcon state={overallState(view)} size={18} decorative />
        <Typography variant="h3" component="h2" sx={{ flex: '1 1 160px' }}>
          {summarizeRun(view)}
        </Typography>
        <Muted sx={{ fontSize: 12, ...(view.status === 'succeeded' && ONLY_WITH_ROOM) }}>{caption(view)}</Muted>
      </Row>
      <Row sx={{ flexWrap: 'wrap', gap: 0.5 }}>
        {states.map((state) => (
          <StateFilter
            key={state}
            state={state}
            icon={<StateIcon state={state} size={14} decorative />}
            label={STATE_WORDS[state]}
            count={view.counts[state]}
            chosen={filter.states}
            onChange={(chosen) => onFilter({ ...filter, states: chosen })}
          />
        ))}
        <Box sx={{ flex: '1 1 80px', maxWidth: 180, ml: 'auto' }}>
          <SearchField
            fullWidth
            label="Filter results"
            placeholder="Filter"
            value={filter.search}
            onChange={(search) => onFilter({ ...filter, search })}
          />
        </Box>
      </Row>
      {running && <Progress view={view} />}
    </Frame>
  );
}

const RESTART_NOUNS = { system: 'the machine', service: 'the service', process: 'the process' };

export function RestartNotice({ view: { restarts, operation } }: { readonly view: RunView }) {
  const targets = new Set(restarts.map(restartTarget).map(({ kind, name }) => `${RESTART_NOUNS[kind]} ${name}`));
  if (targets.size === 0) return null;
  return (
    <Notice tone="warning">
      <strong>{operation === 'set' ? 'Needs a restart:' : 'Will need a restart:'}</strong> {[...targets].join(', ')}
    </Notice>
  );
}
