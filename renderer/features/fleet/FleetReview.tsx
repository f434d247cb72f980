import type { ReportEntry } from '#shared/fleet/summary';
import { groupEntries } from '#shared/fleet/totals';
import { firstFew } from '#shared/text/words';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import DialogActions from '@mui/material/DialogActions';
import ListItemButton from '@mui/material/ListItemButton';
import { useState } from 'react';
import { baseName, countOf } from '../../ui/components/format';
import { SectionHeader } from '../../ui/components/Headers';
import { LargeDialog } from '../../ui/components/LargeDialog';
import { Detail, Pane, Scroll, Truncated } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { RunResults } from '../../ui/results/RunResults';
import { color, hairline } from '../../ui/theme/tokens';
import { NodeStateIcon } from './NodeStateIcon';
import { applyReviewed, closeReview, hasPlan, usePush, type Push } from './push-store';
import { StoredReport } from './StoredReport';

const MAX_NAMED = 6;

function namesOf(entries: readonly ReportEntry[]): string {
  const names = entries.map(({ node }) => node);
  return firstFew(names, MAX_NAMED);
}

const countIn = ({ counts }: ReportEntry, ...states: readonly string[]): number =>
  states.reduce((sum, state) => sum + Number(counts.get(state) ?? 0), 0);

const changesOf = (entry: ReportEntry): number => countIn(entry, 'willCreate', 'willChange', 'willRemove');

function planOf(entry: ReportEntry): string {
  if (entry.state === 'failed') return 'Preview failed';
  return changesOf(entry) > 0 ? countOf(changesOf(entry), 'change') : 'No changes';
}

function Warnings({
  planned,
  excluded,
}: {
  readonly planned: readonly ReportEntry[];
  readonly excluded: readonly ReportEntry[];
}) {
  const removing = planned.filter((entry) => countIn(entry, 'willRemove') > 0);
  const unsure = planned.filter(({ status }) => status !== 'succeeded');
  return (
    <>
      {removing.length > 0 && (
        <Notice tone="danger">
          <strong>Instances will be removed on {countOf(removing.length, 'node')}:</strong> {namesOf(removing)}
        </Notice>
      )}
      {unsure.length > 0 && (
        <Notice tone="warning">
          <strong>The preview failed in part, so more may change than is shown:</strong> {namesOf(unsure)}
        </Notice>
      )}
      {excluded.length > 0 && (
        <Notice tone="warning">
          <strong>{countOf(excluded.length, 'node')} gave no preview, and will be left out:</strong> {namesOf(excluded)}
        </Notice>
      )}
    </>
  );
}

/** One entry for each different plan, however many nodes share it. */
function Plans({ planned }: { readonly planned: readonly ReportEntry[] }) {
  const plans = groupEntries(planned, (entry) => entry);
  const [chosen, setChosen] = useState(0);
  const shown = plans[chosen]?.items[0];
  return (
    <Box sx={{ display: 'flex', flex: 1, minHeight: 0 }}>
      <Pane sx={{ flex: '0 0 232px', borderRight: hairline, background: color.chrome }}>
        <SectionHeader title={countOf(plans.length, 'plan')} />
        <Scroll>
          {plans.map(({ id, state, items }, index) => (
            <ListItemButton
              key={id}
              selected={index === chosen}
              aria-pressed={index === chosen}
              onClick={() => setChosen(index)}
              sx={{ display: 'grid', gridTemplateColumns: 'auto minmax(0, 1fr)', columnGap: 1, px: 1.5, py: 0.75 }}
            >
              <NodeStateIcon state={state} decorative />
              <Truncated sx={{ fontWeight: 500 }}>
                {planOf(items[0])} on {countOf(items.length, 'node')}
              </Truncated>
              <Detail title={namesOf(items)} sx={{ gridColumn: 2 }}>
                {namesOf(items)}
              </Detail>
            </ListItemButton>
          ))}
        </Scroll>
      </Pane>
      <Pane sx={{ background: color.surface }}>
        {shown && <StoredReport entry={shown}>{(view) => <RunResults view={view} />}</StoredReport>}
      </Pane>
    </Box>
  );
}

function Review({ push: { request, results } }: { readonly push: Push }) {
  const planned = results.filter(hasPlan).map(({ entry }) => entry);
  const excluded = results.filter((result) => !hasPlan(result)).map(({ entry }) => entry);
  const pace = request.serial
    ? `${countOf(request.serial, 'node')} at a time, stopping after a batch with a failure`
    : 'All nodes in one batch';
  const nodes = countOf(planned.length, 'node');
  return (
    <LargeDialog title={`Apply ${baseName(request.path)} to ${nodes}?`} width="lg" onClose={closeReview}>
      <Warnings planned={planned} excluded={excluded} />
      <Plans planned={planned} />
      <DialogActions>
        <Detail>
          {pace}
          {request.become && ', as root'}.
        </Detail>
        <Button autoFocus onClick={closeReview}>
          Cancel
        </Button>
        <Button
          variant={planned.some((entry) => changesOf(entry) > 0) ? 'contained' : 'outlined'}
          color={planned.some((entry) => countIn(entry, 'willRemove') > 0) ? 'error' : 'primary'}
          onClick={() => void applyReviewed()}
        >
          Apply to {nodes}
        </Button>
      </DialogActions>
    </LargeDialog>
  );
}

/** The dialog for reviewing the nodes' previews before an apply. */
export function FleetReview() {
  const { push, isReviewing } = usePush();
  return isReviewing && push ? <Review push={push} /> : null;
}
