import { z } from 'zod';
import type { Operation } from '../run/events';
import { summarizeRun, type RunView, type StateCounts } from '../run/run-view';
import { looseModel, numeric } from '../value/model';
import type { ValueMap } from '../value/value';

/** A run as a list shows it. */
export interface RunEntry {
  readonly id: string;
  readonly operation: Operation;
  /** `interrupted`: the journal breaks off, and nothing is writing it any more. */
  readonly status: 'running' | 'succeeded' | 'failed' | 'cancelled' | 'interrupted';
  readonly file: string;
  readonly startedAt: string;
  readonly endedAt?: string;
  readonly startedBy: string;
  readonly host: string;
  readonly user: string;
  readonly systemRoot?: string;
  readonly counts: StateCounts;
  /** The id of the run that this one takes back. */
  readonly reverts?: string;
  /** The id of the run that has taken this one back. */
  readonly revertedBy?: string;
}

export interface PastRun {
  readonly entry: RunEntry;
  /** In this view, an interrupted run and its in-flight instances are shown as failed. */
  readonly view: RunView;
  /** The keys of the instances that had started when the journal broke off. */
  readonly inFlight: readonly string[];
  /** The document and the parameter values that were supplied, with secrets redacted. */
  readonly text?: string;
  readonly parameters: ValueMap;
  readonly damagedLines: number;
}

/** Something that a run did, or may have done, and that its revert does not undo. */
export interface Unrestorable {
  readonly name: string;
  readonly type: string;
  readonly reason: string;
}

export const describeUnrestorable = ({ name, type, reason }: Unrestorable): string => `${name} (${type}): ${reason}`;

export function summarizeEntry({ status, operation, counts }: RunEntry): string {
  return summarizeRun({ status: status === 'interrupted' ? 'failed' : status, operation, counts });
}

export const retentionModel = looseModel({
  runs: numeric(z.int().min(1))
    .default(1000)
    .describe('How many applies are kept. As many other runs are kept beside them, so tests never push an apply out.'),
  snapshotMegabytes: numeric(z.int().min(0))
    .default(100)
    .describe('How much of the files that it changes or removes one apply keeps, for a revert.'),
});
export type Retention = z.output<typeof retentionModel>;
