import { summarizeCheck, type Check } from '#shared/run/compliance';
import { restartTarget } from '#shared/run/restart';
import { formatCount } from '#shared/text/words';
import Box from '@mui/material/Box';
import { styled } from '@mui/material/styles';
import Typography from '@mui/material/Typography';
import { countOf } from '../../ui/components/format';
import { Muted, Row } from '../../ui/components/layout';
import { StateIcon } from '../../ui/components/StateIcon';
import { STATES } from '../../ui/components/states';
import { TimeAgo } from '../../ui/components/TimeAgo';
import { VirtualList } from '../../ui/components/VirtualList';
import { color, hairline } from '../../ui/theme/tokens';
import { COMPLIANCE } from './watch-store';

const BARS = 48;

const Strip = styled('div')({
  display: 'grid',
  gridTemplateColumns: `repeat(${BARS}, 1fr)`,
  alignItems: 'end',
  gap: 2,
  height: 28,
  '& > span': { height: 10, borderRadius: 2, background: color.border },
});

const toneOf = ({ status }: Check): string => color[STATES[COMPLIANCE[status].state].tone];

const timeOf = ({ checkedAt }: Check): string =>
  new Date(checkedAt).toLocaleString(undefined, { weekday: 'short', hour: '2-digit', minute: '2-digit' });

/** Consecutive checks with the same result. */
interface Period {
  readonly first: Check;
  count: number;
}

/** The newest comes first. Each remediation is an event of its own. */
function periodsOf(checks: readonly Check[]): Period[] {
  const periods: Period[] = [];
  for (const check of checks) {
    const last = periods.at(-1);
    if (last && check.remediated.length === 0 && summarizeCheck(last.first) === summarizeCheck(check)) last.count++;
    else periods.push({ first: check, count: 1 });
  }
  return periods.reverse();
}

function PeriodRow({ period: { first, count } }: { readonly period: Period }) {
  const { word, state } = COMPLIANCE[first.status];
  const restarts = first.restarts.map(restartTarget).map(({ kind, name }) => `${kind} ${name}`);
  return (
    <Box role="listitem" sx={{ px: 1.5, py: 0.75, borderBottom: hairline }}>
      <Row>
        <StateIcon state={state} decorative />
        <span style={{ flex: 1, fontWeight: 500 }}>{word}</span>
        <Muted sx={{ fontSize: 12 }}>
          {count > 1 ? `${countOf(count, 'check')} from ${timeOf(first)}` : timeOf(first)}
        </Muted>
      </Row>
      <Muted sx={{ display: 'block', pl: 3, overflowWrap: 'anywhere' }}>
        {summarizeCheck(first)}
        {restarts.length > 0 && ` · Needs a restart: ${restarts.join(', ')}`}
      </Muted>
    </Box>
  );
}

/** The history of a watch's checks. Bars of non-compliant checks are taller, so the chart does not rely on colour. */
export function Timeline({ checks, latest }: { readonly checks: readonly Check[]; readonly latest: Check }) {
  const recent = checks.slice(-BARS);
  const compliant = checks.filter(({ status }) => status === 'compliant').length;
  const record = `Compliant in ${formatCount(compliant)} of ${countOf(checks.length, 'check')}`;
  return (
    <>
      <Box sx={{ flex: 'none', display: 'grid', gap: 1, p: 1.5, borderBottom: hairline }}>
        <Row role="status" aria-label="Compliance">
          <StateIcon state={COMPLIANCE[latest.status].state} size={18} decorative />
          <Typography variant="h3" component="h2" sx={{ flex: 1 }}>
            {COMPLIANCE[latest.status].word}
          </Typography>
          <Muted sx={{ fontSize: 12 }}>
            Checked <TimeAgo time={latest.checkedAt} />
          </Muted>
        </Row>
        <Strip aria-hidden>
          {Array.from({ length: BARS - recent.length }, (_, index) => (
            <span key={index} />
          ))}
          {recent.map((check) => (
            <span
              key={check.checkedAt}
              title={`${timeOf(check)}: ${summarizeCheck(check)}`}
              style={{ background: toneOf(check), height: check.status === 'compliant' ? undefined : '100%' }}
            />
          ))}
        </Strip>
        <Muted sx={{ fontSize: 12 }}>{record}</Muted>
      </Box>
      <VirtualList role="list" aria-label="Timeline" items={periodsOf(checks)} rowHeight={52}>
        {(period) => <PeriodRow period={period} />}
      </VirtualList>
    </>
  );
}
