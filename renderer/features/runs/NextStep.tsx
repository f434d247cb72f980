import { NEEDS_ELEVATION } from '#shared/run/events';
import { totalOf, type InstanceView } from '#shared/run/run-view';
import Button from '@mui/material/Button';
import type { OpenDocument } from '../../stores/documents/document-store';
import { unfinishedIn } from '../../stores/runs/plan-selection';
import { reviewChanges } from '../../stores/runs/review-store';
import { startRun, type Run } from '../../stores/runs/run-store';
import { countOf } from '../../ui/components/format';
import { Notice } from '../../ui/components/Notice';

const wasNotRead = ({ outcome }: InstanceView): boolean =>
  outcome?.unread ?? outcome?.problems.some(({ code }) => code === NEEDS_ELEVATION) ?? false;

/** After an incomplete run, offers to retry what failed or to run again with elevation. */
export function NextStep({ document, run: { request, view } }: { readonly document: OpenDocument; readonly run: Run }) {
  if (view.status === 'running' || totalOf(view.counts) === 0) return null;
  if (view.operation === 'set') {
    const { failed, blocked, notChecked } = view.counts;
    if (failed + blocked + notChecked === 0) return null;
    const retry = (): void => void reviewChanges(document, unfinishedIn(view));
    return (
      <Notice tone="warning" action={<Button onClick={retry}>Retry what failed</Button>}>
        {countOf(failed + blocked + notChecked, 'instance')} not applied.
      </Notice>
    );
  }
  const unread = [...view.instances.values()].filter(wasNotRead).length;
  if (unread === 0 || request.operation === 'set') return null;
  const elevate = (): void => void startRun(document.id, { ...request, elevate: true });
  return (
    <Notice tone="accent" action={<Button onClick={elevate}>Run with elevation</Button>}>
      {countOf(unread, 'instance')} cannot be read without elevation.
    </Notice>
  );
}
