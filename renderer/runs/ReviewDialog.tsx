import { instancesInOrder, isLeaf, totalOf, type RunView } from '#shared/state/run-view';
import Button from '@mui/material/Button';
import Checkbox from '@mui/material/Checkbox';
import Dialog from '@mui/material/Dialog';
import DialogActions from '@mui/material/DialogActions';
import DialogTitle from '@mui/material/DialogTitle';
import FormControlLabel from '@mui/material/FormControlLabel';
import { useState } from 'react';
import { countOf, formatCount } from '../components/format';
import { Pane, Spacer } from '../components/layout';
import { Notice } from '../components/Notice';
import { openPlace } from '../documents/selection-store';
import { RunResults } from '../results/RunResults';
import { useSession } from '../shell/session-store';
import { color, hairline } from '../theme/tokens';
import { applyReviewed, closeReview, useReview } from './review-store';
import { runs, type Run } from './run-store';

const MOST_NAMED = 8;

function Warnings({ view }: { readonly view: RunView }) {
  const removed = instancesInOrder(view).filter((instance) => instance.state === 'willRemove' && isLeaf(instance));
  const names = removed.slice(0, MOST_NAMED).map(({ name }) => name);
  if (removed.length > MOST_NAMED) names.push(`and ${formatCount(removed.length - MOST_NAMED)} more`);
  const unknown = view.counts.failed + view.counts.blocked;
  return (
    <>
      {removed.length > 0 && (
        <Notice tone="danger">
          <strong>{countOf(removed.length, 'instance')} will be removed:</strong> {names.join(', ')}
        </Notice>
      )}
      {unknown > 0 && (
        <Notice tone="warning">
          {countOf(unknown, 'instance')} could not be previewed, so applying may change more than is shown here.
        </Notice>
      )}
    </>
  );
}

function Decision({ view }: { readonly view: RunView }) {
  const [keepGoing, setKeepGoing] = useState(false);
  const { willCreate, willChange, willRemove } = view.counts;
  const changes = willCreate + willChange + willRemove;
  const isReady = totalOf(view.counts) > 0 && (view.status === 'succeeded' || view.status === 'failed');
  // A preview without changes can still be applied: a resource that runs a command cannot say what that would do.
  const label = view.status === 'succeeded' && changes > 0 ? `Apply ${countOf(changes, 'change')}` : 'Apply anyway';
  return (
    <DialogActions>
      <FormControlLabel
        label="Go on after a failure"
        control={<Checkbox checked={keepGoing} onChange={(_, checked) => setKeepGoing(checked)} />}
      />
      <Spacer />
      <Button autoFocus onClick={closeReview}>
        Cancel
      </Button>
      <Button
        variant={view.status === 'succeeded' && changes > 0 ? 'contained' : 'outlined'}
        color={willRemove > 0 ? 'error' : 'primary'}
        disabled={!isReady}
        onClick={() => void applyReviewed({ keepGoing })}
      >
        {isReady ? label : 'Apply'}
      </Button>
    </DialogActions>
  );
}

function Review({ run: { order, view } }: { readonly run: Run }) {
  const host = useSession(({ machine }) => machine.host);
  return (
    <Dialog
      open
      fullWidth
      maxWidth="md"
      onClose={closeReview}
      slotProps={{ paper: { sx: { height: 'min(720px, 100%)', overflow: 'hidden' } } }}
    >
      <DialogTitle sx={{ px: 1.5, py: 1.5, borderBottom: hairline }}>
        Apply {order.name} to {host}?
      </DialogTitle>
      {view.status !== 'running' && <Warnings view={view} />}
      <Pane sx={{ background: color.surface }}>
        <RunResults
          view={view}
          onOpenPlace={(place) => {
            closeReview();
            void openPlace(place);
          }}
        />
      </Pane>
      <Decision view={view} />
    </Dialog>
  );
}

/** The last look at a preview, before anything is changed. */
export function ReviewDialog() {
  const run = runs.use(useReview(({ documentId }) => documentId));
  return run && <Review run={run} />;
}
