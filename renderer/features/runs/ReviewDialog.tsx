import { isPending, type InstanceState } from '#shared/run/events';
import type { InstanceView, RunView } from '#shared/run/run-view';
import ElevateIcon from '@mui/icons-material/AdminPanelSettingsOutlined';
import Button from '@mui/material/Button';
import Checkbox from '@mui/material/Checkbox';
import DialogActions from '@mui/material/DialogActions';
import FormControlLabel from '@mui/material/FormControlLabel';
import { openPlace } from '../../stores/documents/selection-store';
import { chosenIn, exclude, include, leavesOf } from '../../stores/runs/plan-selection';
import { applyReviewed, closeReview, hasPlanChanged, useReview } from '../../stores/runs/review-store';
import { runs, type Run } from '../../stores/runs/run-store';
import { useSession } from '../../stores/window/session-store';
import { countOf } from '../../ui/components/format';
import { LargeDialog } from '../../ui/components/LargeDialog';
import { Pane, Spacer } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { RunResults } from '../../ui/results/RunResults';
import { color } from '../../ui/theme/tokens';
import { PlanWarnings } from './PlanWarnings';

interface DecisionProps {
  readonly view: RunView;
  readonly chosen: ReadonlySet<string>;
  readonly leaves: readonly InstanceView[];
}

function Decision({ view, chosen, leaves }: DecisionProps) {
  const keepGoing = useReview((review) => review.keepGoing);
  const has = (wanted: InstanceState): boolean => leaves.some(({ state }) => state === wanted);
  const changes = leaves.filter(({ state }) => isPending(state)).length;
  const isReady = view.planHash !== undefined && leaves.length > 0;
  // With no change, an apply sets nothing. It still evaluates the outputs, and is recorded in the history.
  const label = changes > 0 ? `Apply ${countOf(changes, 'change')}` : 'Apply with no changes';
  const isAll = chosen.size === view.roots.length;
  return (
    <DialogActions>
      <FormControlLabel
        label="Go on after a failure"
        control={<Checkbox checked={keepGoing} onChange={(_, checked) => useReview.setState({ keepGoing: checked })} />}
      />
      {view.roots.length > 1 && (
        <Button variant="text" onClick={() => useReview.setState({ excluded: new Set(isAll ? view.roots : []) })}>
          {isAll ? 'Select none' : 'Select all'}
        </Button>
      )}
      <Spacer />
      <Button autoFocus onClick={closeReview}>
        Cancel
      </Button>
      <Button
        variant={changes > 0 ? 'contained' : 'outlined'}
        color={has('willRemove') ? 'error' : 'primary'}
        startIcon={leaves.some(({ outcome }) => outcome?.needsElevation) && <ElevateIcon />}
        disabled={!isReady || (has('failed') && !keepGoing)}
        onClick={() => void applyReviewed()}
      >
        {isReady ? label : 'Apply'}
      </Button>
    </DialogActions>
  );
}

/** When the plan has changed, the engine applies nothing and returns the new plan. Show that as a preview. */
const asPreview = (view: RunView): RunView => ({
  ...view,
  status: view.counts.failed > 0 ? 'failed' : 'succeeded',
  problems: [],
});

function Review({ run: { id, request, view } }: { readonly run: Run }) {
  const host = useSession(({ machine }) => machine.host);
  const chosen = chosenIn(
    view,
    useReview(({ excluded }) => excluded),
  );
  const leaves = leavesOf(view, chosen);
  const choose = (key: string, isChosen: boolean): void => {
    const excluded = new Set(view.roots.filter((root) => !chosen.has(root)));
    useReview.setState({ excluded: (isChosen ? include : exclude)(view, excluded, key) });
  };
  return (
    <LargeDialog
      title={`Apply ${request.name} to ${host}${request.node === undefined ? '' : `, with the values of ${request.node}`}?`}
      onClose={closeReview}
    >
      {hasPlanChanged(view) && (
        <Notice tone="warning">
          <strong>Nothing was applied.</strong> The machine or the files have changed since your review. This is the new
          plan.
        </Notice>
      )}
      {view.status !== 'running' && <PlanWarnings instances={leaves} />}
      <Pane sx={{ background: color.surface }}>
        <RunResults
          key={id}
          view={hasPlanChanged(view) ? asPreview(view) : view}
          choice={view.roots.length > 1 ? { chosen, onChoose: choose } : undefined}
          onOpenPlace={(place) => {
            closeReview();
            void openPlace(place);
          }}
        />
      </Pane>
      <Decision view={view} chosen={chosen} leaves={leaves} />
    </LargeDialog>
  );
}

/** The dialog for reviewing a preview before it is applied. */
export function ReviewDialog() {
  const run = runs.use(useReview(({ documentId }) => documentId));
  return run && <Review run={run} />;
}
