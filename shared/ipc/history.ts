import { z } from 'zod';
import type { PastRun, Retention, RunEntry, Unrestorable } from '../history/past-run';
import { REPORT_FORMATS } from '../render/report';
import { call } from './contract';

export interface RunListing {
  /** The newest comes first. */
  readonly runs: readonly RunEntry[];
  /** One for each journal that cannot be read. */
  readonly warnings: readonly string[];
}

export interface RevertDocument {
  readonly text: string;
  readonly instanceCount: number;
  readonly unrestorable: readonly Unrestorable[];
  /** What has been changed again since the run. It is left alone, unless the revert is forced. */
  readonly conflicts: readonly Unrestorable[];
  readonly isForced: boolean;
  /** The system root that it must be applied with. */
  readonly systemRoot?: string;
}

const byId = z.strictObject({ id: z.string() });

export const historyCalls = {
  listRuns: call({ input: z.void(), output: z.custom<RunListing>() }),
  readRun: call({ input: byId, output: z.custom<PastRun>() }),
  /** Only generates the revert document. It is previewed and applied like any other. */
  draftRevert: call({ input: byId.extend({ force: z.boolean().optional() }), output: z.custom<RevertDocument>() }),
  readRetention: call({ input: z.void(), output: z.custom<Retention>() }),
  changeRetention: call({
    input: z.strictObject({ runs: z.int().min(1).optional(), snapshotMegabytes: z.int().min(0).optional() }),
    output: z.custom<Retention>(),
  }),
};

export const reportCalls = {
  /** Shows the save dialog. Returns the chosen path, or `undefined` if the user cancels. */
  saveReport: call({
    input: z.strictObject({ format: z.enum([...REPORT_FORMATS, 'csv', 'svg']), name: z.string(), text: z.string() }),
    output: z.string().optional(),
  }),
};
