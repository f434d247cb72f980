import { z } from 'zod';
import { diagnosticModel } from '../problem/diagnostic-model';
import { FAILURE_KINDS } from '../problem/failure';
import { anyObject, anyValue, looseModel, numeric } from '../value/model';
import { IN_PLACE_REASONS, NODE_KINDS } from './change';
import { OPERATIONS, RESULT_STATES } from './events';
import { LOG_LEVELS } from './log';
import { restartModel } from './restart';

const integer = numeric(z.int());

export const plannedInstanceModel = looseModel({
  key: z.string().describe('Unique in the run, and the same in every run of the document. See `instanceKey`.'),
  parent: z.string().optional().describe('The key of the group that holds it.'),
  name: z.string(),
  type: z.string(),
  file: z.string().describe('The file that declares it.'),
  path: z.array(z.union([z.string(), integer])).describe('Where it stands in that file, such as ["resources", 2].'),
  copyIndex: integer.optional(),
  dependsOn: z.array(z.string()).describe('Keys, with the implied dependencies.'),
});

export const unknownsModel = looseModel({
  condition: z.boolean().describe('Whether it runs at all is not known yet.'),
  properties: z.array(z.string()),
});

const diffLineModel = z.union([
  looseModel({ kind: z.literal('folded'), count: integer }),
  looseModel({
    kind: z.enum(['same', 'removed', 'added']),
    text: z.string(),
    beforeLine: integer.optional(),
    afterLine: integer.optional(),
  }),
]);

const textDiffShape = {
  diff: z.array(diffLineModel).optional().describe('The changed lines of a file that is edited, with their context.'),
  withheld: z.enum(['private', 'secret', 'size']).optional().describe('Why an edit has no diff.'),
};

export const effectSummaryModel = z.union([
  looseModel({
    kind: z.enum(NODE_KINDS),
    action: z.enum(['create', 'update', 'delete']),
    path: z.string().describe('Absolute, with every link that a write follows resolved.'),
    inPlace: z.enum(IN_PLACE_REASONS).optional().describe('Why the file is overwritten, and not replaced by a rename.'),
    hardLinks: integer.optional().describe('How many names the file has, if more than one. All of them change.'),
    entries: z.array(z.string()).optional().describe('The first of the paths inside a directory that go with it.'),
    entryCount: integer.optional(),
    hasUnlisted: z.boolean().optional().describe('There is more inside it, which could not be listed.'),
    ...textDiffShape,
  }),
  looseModel({
    kind: z.literal('item').describe('Something that the document does not name.'),
    action: z.enum(['create', 'update', 'delete']),
    noun: z.string(),
    name: z.string(),
    before: z.string().optional(),
    after: z.string().optional(),
  }),
  looseModel({ kind: z.literal('message'), text: z.string().describe("From the resource's own what-if.") }),
]);

export const instanceResultModel = looseModel({
  state: z.enum(RESULT_STATES),
  seconds: numeric(z.number()),
  desired: anyObject.optional().describe('The evaluated properties.'),
  target: anyObject.optional().describe('The key properties, which say what the instance stands for.'),
  actual: anyValue.optional().describe('The state that was found, before any change.'),
  after: anyValue.optional().describe('The state after a set, or the one that a preview expects.'),
  differing: z.array(z.string()).describe('The properties that differ, will change or have changed.'),
  effects: z.array(effectSummaryModel).optional().describe('All that the change is known to touch.'),
  plannedAgain: z
    .boolean()
    .optional()
    .describe('An earlier change may touch the same files, so the apply plans it again.'),
  setCalled: z.boolean().optional().describe('For an instance that failed in a set: whether its change had begun.'),
  fromTest: z.boolean().optional().describe('The resource has no what-if, so the preview was worked out from a test.'),
  runsCommand: z.boolean().optional().describe('The set runs a command, whose effects no state shows.'),
  knownAfterApply: unknownsModel.optional().describe('What rests, in a preview, on a change that is yet to be made.'),
  needsElevation: z.boolean().optional().describe('It needs, or was run with, more rights than the user has.'),
  unread: z.boolean().optional().describe('A preview could not read its state without elevation.'),
  adapter: z.string().optional().describe('For an adapted resource, the adapter that ran it.'),
  restarts: z.array(restartModel),
  problems: z.array(diagnosticModel).describe('Why it failed or is blocked.'),
  exitCode: integer.optional().describe("The exit code of the resource's process, if that failed."),
  result: anyValue.optional().describe("The result in the shape that Microsoft's engine prints."),
});

export const runEndModel = looseModel({
  endedAt: z.string(),
  status: z.enum(['succeeded', 'failed', 'cancelled']),
  failure: z.enum(FAILURE_KINDS).optional(),
  problems: z.array(diagnosticModel).describe('Causes that belong to no instance, such as a cycle.'),
  outputs: anyObject.optional(),
  restarts: z.array(restartModel),
  diffs: z
    .array(looseModel({ key: z.string(), path: z.string(), ...textDiffShape }))
    .optional()
    .describe('The diffs of the effects, by instance. They come last, when every secret of the run is known.'),
  planHash: z.string().optional().describe('Identifies a plan, so that an apply can check that it still holds.'),
});

const event = <Kind extends string, Shape extends z.ZodRawShape>(kind: Kind, shape: Shape) =>
  looseModel({ kind: z.literal(kind), ...shape });

/** Only `waiting` comes before `started`, and `finished` comes last, even when the document cannot be read. */
export const runEventModel = z.union([
  /** The run cannot start yet. The reason is a sentence, and holds until the next event. */
  event('waiting', { reason: z.string() }),
  event('started', { operation: z.enum(OPERATIONS), file: z.string(), startedAt: z.string() }),
  /** Once for the document and once for each group as it starts, with the instances in running order. */
  event('planned', { instances: z.array(plannedInstanceModel) }),
  event('instanceStarted', { key: z.string() }),
  event('message', { level: z.enum(LOG_LEVELS), text: z.string(), key: z.string().optional() }),
  /** A blocked instance finishes without having started. One that a stopped run never reached does neither. */
  event('instanceFinished', { key: z.string(), outcome: instanceResultModel }),
  event('finished', runEndModel.out.shape),
]);
