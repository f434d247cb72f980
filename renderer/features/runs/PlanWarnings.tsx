import { isUncertain } from '#shared/render/plan-notes';
import type { InstanceView } from '#shared/run/run-view';
import { firstFew } from '#shared/text/words';
import { countOf } from '../../ui/components/format';
import { Notice } from '../../ui/components/Notice';

const MAX_NAMED = 8;

function namesOf(instances: readonly InstanceView[]): string {
  const names = instances.map(({ name }) => name);
  return firstFew(names, MAX_NAMED);
}

/** Highlights removals, elevation, unknown changes and failed previews above a plan. */
export function PlanWarnings({ instances }: { readonly instances: readonly InstanceView[] }) {
  const removed = instances.filter(({ state }) => state === 'willRemove');
  const elevated = instances.filter(({ outcome }) => outcome?.needsElevation);
  const uncertain = instances.filter(({ outcome }) => outcome && (outcome.runsCommand ?? isUncertain(outcome)));
  const failed = instances.filter(({ state }) => state === 'failed' || state === 'blocked');
  return (
    <>
      {removed.length > 0 && (
        <Notice tone="danger">
          <strong>{countOf(removed.length, 'instance')} will be removed:</strong> {namesOf(removed)}
        </Notice>
      )}
      {elevated.length > 0 && (
        <Notice tone="accent">
          <strong>{countOf(elevated.length, 'instance')} will run elevated, after one prompt:</strong>{' '}
          {namesOf(elevated)}
        </Notice>
      )}
      {uncertain.length > 0 && (
        <Notice tone="muted">
          <strong>Not fully known until applied:</strong> {namesOf(uncertain)}
        </Notice>
      )}
      {failed.length > 0 && (
        <Notice tone="warning">
          {countOf(failed.length, 'instance')} could not be planned, and will not be applied. To apply the rest, untick{' '}
          {failed.length > 1 ? 'them' : 'it'} or tick “Go on after a failure”.
        </Notice>
      )}
    </>
  );
}
