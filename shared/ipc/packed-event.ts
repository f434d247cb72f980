import type { PlannedInstance, RunEvent } from '../run/events';

/**
 * An event on its way through the main process, which copies all that it passes on. The plan of 10,000 instances would
 * hold it up for 50 ms, so that travels as one text. A plan is plain data, with no `Value` in it.
 */
export type PackedEvent = Exclude<RunEvent, { kind: 'planned' }> | { readonly kind: 'planned'; readonly json: string };

export const packEvent = (event: RunEvent): PackedEvent =>
  event.kind === 'planned' ? { kind: 'planned', json: JSON.stringify(event.instances) } : event;

export const unpackEvent = (event: PackedEvent): RunEvent =>
  event.kind === 'planned' ? { kind: 'planned', instances: JSON.parse(event.json) as PlannedInstance[] } : event;
