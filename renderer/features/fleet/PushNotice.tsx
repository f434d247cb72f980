import { summarizeNodes } from '#shared/fleet/totals';
import { OPERATION_WORDS } from '#shared/render/words';
import { formatCount } from '#shared/text/words';
import CloseIcon from '@mui/icons-material/Close';
import Box from '@mui/material/Box';
import LinearProgress from '@mui/material/LinearProgress';
import { openPlace } from '../../stores/documents/selection-store';
import { DiagnosticList } from '../../ui/components/DiagnosticList';
import { countOf } from '../../ui/components/format';
import { IconAction } from '../../ui/components/IconAction';
import { Notice } from '../../ui/components/Notice';
import { dismissPush, isPushRunning, usePush, type Push } from './push-store';

function Progress({ push: { request, pending, results } }: { readonly push: Push }) {
  const total = pending.size + results.length;
  const count =
    total === 0 ? 'reading the inventory' : `${formatCount(results.length)} of ${countOf(total, 'node')} done`;
  return (
    <Box sx={{ position: 'relative', flex: 'none' }}>
      <Notice tone="accent">
        <strong>{OPERATION_WORDS[request.operation].doing}…</strong> {count}
      </Notice>
      <LinearProgress
        aria-label="Progress of the push"
        variant={results.length === 0 ? 'indeterminate' : 'determinate'}
        value={results.length === 0 ? undefined : (100 * results.length) / total}
        sx={{ position: 'absolute', inset: 'auto 0 0' }}
      />
    </Box>
  );
}

function headingOf({ request, status }: Push, leftAlone: number): string {
  const { noun, done } = OPERATION_WORDS[request.operation];
  if (status === 'cancelled') return `${noun} cancelled.`;
  return leftAlone > 0 ? 'The rolling apply stopped, as a batch failed.' : `${done}.`;
}

/** Shows the progress or the result of the latest push. The grid also includes nodes from earlier pushes. */
export function PushNotice() {
  const push = usePush((state) => state.push);
  if (!push) return null;
  if (isPushRunning(push)) return <Progress push={push} />;
  const dismiss = (
    <IconAction label="Dismiss" onClick={dismissPush}>
      <CloseIcon />
    </IconAction>
  );
  if (push.problems) {
    return (
      <Notice tone="danger" action={dismiss}>
        <strong>The push did not start.</strong>
        <Box tabIndex={0} sx={{ maxHeight: 160, overflow: 'auto' }}>
          <DiagnosticList diagnostics={push.problems} onOpenPlace={(place) => void openPlace(place)} />
        </Box>
      </Notice>
    );
  }
  const reached = push.results.map(({ entry }) => entry).filter(({ status }) => status !== 'skipped');
  const leftAlone = push.results.length - reached.length;
  const wentWell = push.status === 'ended' && reached.every(({ status }) => status === 'succeeded');
  return (
    <Notice tone={wentWell ? 'muted' : 'warning'} action={dismiss}>
      <strong>{headingOf(push, leftAlone)}</strong> {reached.length > 0 && `${summarizeNodes(reached)}.`}
      {leftAlone > 0 && ` ${countOf(leftAlone, 'node')} left alone.`}
    </Notice>
  );
}
