import { propertyChanges } from '#shared/render/property-changes';
import type { InstanceResult } from '#shared/run/events';
import { isMap } from '#shared/value/value';
import { PropertyTable } from '../../ui/components/PropertyTable';
import { ValueText } from '../../ui/components/ValueText';

export type ReportedState = Pick<InstanceResult, 'state' | 'actual' | 'desired' | 'differing'>;

/** Shows the state that a resource reported, in the same table as a run's results. */
export function StateTable({ reported }: { readonly reported: ReportedState }) {
  if (!isMap(reported.actual)) return <ValueText value={reported.actual} />;
  const changes = propertyChanges({ ...reported, seconds: 0, restarts: [], problems: [] });
  return <PropertyTable changes={changes} headings={reported.desired ? undefined : ['Actual']} />;
}
