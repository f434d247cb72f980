import type { z } from 'zod';
import type {
  effectSummaryModel,
  instanceResultModel,
  plannedInstanceModel,
  runEndModel,
  runEventModel,
  unknownsModel,
} from './event-model';

// A run is a stream of these events. Progress bars, the console, the journal and reports all read the same stream,
// and no secret is left in an event when it leaves the engine. `toValue` writes one, and its model reads it back.

/** `preview` makes a plan, and `set` changes the machine. */
export const OPERATIONS = ['get', 'test', 'preview', 'set', 'export'] as const;
export type Operation = (typeof OPERATIONS)[number];

/** How an instance ended. `read`: a get or export. `ran`: its set was called untested, and reported no change. */
export const RESULT_STATES = [
  'read',
  'matches',
  'differs',
  'willCreate',
  'willChange',
  'willRemove',
  'changed',
  'ran',
  'skipped',
  'failed',
  'blocked',
] as const;
export type ResultState = (typeof RESULT_STATES)[number];
export type InstanceState = ResultState | 'notChecked' | 'running';

export type PlannedInstance = z.output<typeof plannedInstanceModel>;
export type UnknownValues = z.output<typeof unknownsModel>;
export type InstanceResult = z.output<typeof instanceResultModel>;
export type EffectSummary = z.output<typeof effectSummaryModel>;
export type PathSummary = Exclude<EffectSummary, { kind: 'message' | 'item' }>;
export type RunEnd = z.output<typeof runEndModel>;
export type RunEvent = z.output<typeof runEventModel>;

/** The diagnostic code for a set that is refused because its plan differs from the reviewed one. */
export const PLAN_CHANGED = 'plan-changed';
/** The diagnostic code for an instance that failed for lack of elevation. */
export const NEEDS_ELEVATION = 'needs-elevation';

/** Joins the id of an instance to the key of its group. Names in ids are percent-encoded, so `>` cannot clash. */
export const instanceKey = (id: string, parent?: string): string => (parent === undefined ? id : `${parent}>${id}`);

/** Whether a plan lists an instance in this state as one to change. */
export const isPending = (state: InstanceState): boolean =>
  state === 'willCreate' || state === 'willChange' || state === 'willRemove';
