import { z } from 'zod';
import { runEventModel } from '../run/event-model';
import { OPERATIONS } from '../run/events';
import { anyObject, byName, looseModel, numeric } from '../value/model';

/** The version of the journal format that this file defines. */
export const HISTORY_VERSION = 1;

// The lines of a run's journal. Beside the run's own events there are the records below. A reader passes over keys
// and kinds that it does not know, so adding one needs no new version.

const count = numeric(z.int().nonnegative());

const record = <Kind extends string, Shape extends z.ZodRawShape>(kind: Kind, shape: Shape) =>
  looseModel({ kind: z.literal(kind), ...shape });

/** The first line. */
export const headerModel = record('header', {
  version: count,
  operation: z.enum(OPERATIONS),
  file: z.string(),
  startedAt: z.string(),
  startedBy: z.string().describe('The part of the program that started the run, such as console.'),
  host: z.string(),
  user: z.string(),
  pid: count,
  systemRoot: z.string().optional().describe('An absolute path.'),
  reverts: z.string().optional().describe('The id of the run that this one takes back.'),
});
export type Header = z.output<typeof headerModel>;

/** The last line of a run that came to an end. It repeats what a list shows, to spare reading the rest. */
export const footerModel = record('footer', {
  status: z.enum(['succeeded', 'failed', 'cancelled']),
  endedAt: z.string(),
  counts: byName(count).describe('How many instances ended in each state.'),
});

const inputsModel = record('inputs', {
  text: z.string().optional().describe('The document. Absent if it could not be read well enough to redact it.'),
  parameters: anyObject,
});
export type Inputs = z.output<typeof inputsModel>;

const PATH_KINDS = ['file', 'directory', 'link', 'absent'] as const;
export type PathKind = (typeof PATH_KINDS)[number];

/** Replaces `remove` bytes at the offset `at` of the text from before an edit. */
export const spliceModel = looseModel({ at: count, remove: count, insert: z.base64() });
export type Splice = z.output<typeof spliceModel>;

const nodeShape = {
  mode: z.string().optional(),
  uid: count.optional(),
  gid: count.optional(),
  target: z.string().optional(),
  targetBase64: z.base64().optional().describe('A target that is not UTF-8.'),
  sha256: z
    .string()
    .regex(/^[0-9a-f]{64}$/)
    .optional()
    .describe('The hash of the bytes, and the name of their copy. Absent when the set leaves them alone.'),
};

const pathResultModel = looseModel(nodeShape);
export type PathResult = z.output<typeof pathResultModel>;

const pathStateModel = looseModel({
  path: z.string().describe('Absolute, with no link among the folders above it.'),
  was: z.enum(PATH_KINDS).optional().describe('Absent for a special file, and for what could not be looked at.'),
  becomes: z.enum(PATH_KINDS).describe('What the set leaves there if it succeeds.'),
  ...nodeShape,
  notKept: z.enum(['secret', 'size', 'unreadable', 'unwritable', 'special']).optional(),
  attributes: byName(z.base64()).optional().describe('The extended attributes of what is removed.'),
  after: pathResultModel.optional().describe('More about what the set leaves. The first release did not write it.'),
  edit: looseModel({ format: z.string().optional(), splices: z.array(spliceModel).optional() })
    .optional()
    .describe('The set changes only a part of a text. Without splices, the text is a secret.'),
});
export type PathState = z.output<typeof pathStateModel>;
export type NotKept = NonNullable<PathState['notKept']>;

/** What was on the disk where an instance is about to make a change. A folder comes before what is in it. */
const snapshotModel = record('snapshot', { key: z.string(), paths: z.array(pathStateModel) });
export type Snapshot = z.output<typeof snapshotModel>;

const names = z.array(z.string());

/** What a revert needs to build an undo instance from the recorded states, without loading the resource. */
const revertInfoModel = record('traits', {
  key: z.string(),
  keys: names,
  required: names,
  before: anyObject.describe('The state that was found, without what no input can set.'),
  canRemove: z.boolean(),
  folder: z.string().optional().describe('Where its relative paths start.'),
  fields: anyObject.describe("The instance's keys that choose its resource and the way to run it."),
  modulePath: z.string().optional().describe('The `psmodulepath` of the PowerShell adapter that it stood under.'),
});
export type RevertInfo = z.output<typeof revertInfoModel>;

const OWN_MODELS = {
  header: headerModel,
  inputs: inputsModel,
  snapshot: snapshotModel,
  traits: revertInfoModel,
  footer: footerModel,
};

export type JournalRecord = z.output<(typeof OWN_MODELS)[keyof typeof OWN_MODELS] | typeof runEventModel>;
export type RevertRecord = Extract<JournalRecord, { kind: 'snapshot' | 'traits' }>;

export const RECORD_MODELS: ReadonlyMap<unknown, z.ZodType<JournalRecord>> = new Map<string, z.ZodType<JournalRecord>>([
  ...Object.entries(OWN_MODELS),
  ...runEventModel.options.map((model) => [model.out.shape.kind.value, model] as const),
]);
