import type { ExpandedInstance } from '#shared/document/expand';
import type { InstanceResult } from '#shared/run/events';
import { valueAt, type Value, type ValueMap } from '#shared/value/value';

type Found = 'state' | 'actual' | 'after' | 'differing' | 'restarts';
type Remarks = 'fromTest' | 'runsCommand' | 'needsElevation' | 'unread';

/** What one instance's turn produced. Secrets in it are still real. */
export interface Step extends Pick<InstanceResult, Found | Remarks> {
  /** In the shape that `config` prints. */
  readonly result: Value;
  /** What `reference()` gives. */
  readonly reference: Value;
  /** What `stateChanged()` gives. Only a set or a preview has it. */
  readonly changed?: boolean;
  /** What the resource said about the call, for the entry's `metadata`. */
  readonly metadata?: ValueMap;
  readonly whatIf?: Value;
  /** The instances that an export adds to its document. */
  readonly exported?: readonly ValueMap[];
  readonly children?: readonly Finished[];
}

export interface Finished {
  readonly member: ExpandedInstance;
  readonly seconds: number;
  readonly step: Step;
}

/** A reference to a list of instance results gives the `result` of each. */
export const referenceTo = (entries: readonly Value[]): Value =>
  entries.map((entry) => valueAt(entry, ['result']) ?? null);
