import { propertyChanges } from '#shared/render/property-changes';
import type { InstanceResult } from '#shared/run/events';
import { isMap } from '#shared/value/value';
import { PropertyTable } from '../../ui/components/PropertyTable';
import { ValueText } from '../../ui/components/ValueText';

export type Finding = Pick<InstanceResult, 'state' | 'actual' | 'desired' | 'differing'>;

/** What a resource found, set out like the result of a run. */
export function StateTable({ finding }: { readonly finding: Finding }) {
  if (!isMap(finding.actual)) return <ValueText value={finding.actual} />;
  const changes = propertyChanges({ ...finding, seconds: 0, restarts: [], problems: [] });
  return <PropertyTable changes={changes} headings={finding.desired ? undefined : ['Actual']} />;
}
