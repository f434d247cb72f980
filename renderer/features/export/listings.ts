import type { ExportEvent } from '#shared/export/types';
import type { ListedInstance } from '#shared/ipc/export';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { matchesSearch } from '../../ui/components/format';

/** The export progress and results of one type. */
export interface Listing {
  readonly type: string;
  readonly status: 'waiting' | 'running' | 'listed' | 'failed';
  readonly instances: readonly ListedInstance[];
  /** Its warnings, and why it failed. */
  readonly problems: readonly Diagnostic[];
}

export const waitingListing = (type: string): Listing => ({ type, status: 'waiting', instances: [], problems: [] });

export const hasEnded = ({ status }: Listing): boolean => status === 'listed' || status === 'failed';

export function applyEvent(listing: Listing, event: ExportEvent<ListedInstance>): Listing {
  if (event.type !== listing.type) return listing;
  const adding = (problems: readonly Diagnostic[]) => [...listing.problems, ...problems];
  switch (event.kind) {
    case 'started':
      return { ...listing, status: 'running' };
    case 'warning':
      return { ...listing, problems: adding([{ severity: 'warning', code: 'export', message: event.text }]) };
    case 'listed':
      return { ...listing, status: 'listed', instances: event.instances };
    case 'failed':
      return { ...listing, status: 'failed', problems: adding(event.problems) };
  }
}

export interface ListFilter {
  readonly search: string;
  /** Also shows instances that came with the system. A ticked instance is shown either way. */
  readonly everything: boolean;
}

/** A row of the list: a type's heading, or one instance. Its box ticks all of `instances`. */
export interface ListRow {
  readonly key: string;
  readonly type: string;
  readonly instance?: ListedInstance;
  readonly instances: readonly ListedInstance[];
  /** For a heading: all that the type has found, whether the filter shows it or not. */
  readonly found?: readonly ListedInstance[];
}

export function listRows(
  listings: readonly Listing[],
  { search, everything }: ListFilter,
  { overrides, closed }: { readonly overrides: ReadonlyMap<number, boolean>; readonly closed: ReadonlySet<string> },
): ListRow[] {
  return listings.flatMap(({ type, instances: all }) => {
    const instances = all.filter(
      ({ id, chosen, name, summary }) =>
        (everything || chosen || overrides.get(id)) && matchesSearch(search, name, summary, type),
    );
    if (instances.length === 0) return [];
    const rowOf = (instance: ListedInstance) => ({ key: String(instance.id), type, instance, instances: [instance] });
    return [{ key: type, type, instances, found: all }, ...(closed.has(type) ? [] : instances.map(rowOf))];
  });
}
