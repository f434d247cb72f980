import { z } from 'zod';
import { startStopwatch } from '#platform/clock';
import type { ExpandedInstance } from '#shared/document/expand';
import { existsIn, type Action } from '#shared/run/change';
import type { InstanceResult, ResultState } from '#shared/run/events';
import type { Log } from '#shared/run/log';
import { restartModel, type Restart } from '#shared/run/restart';
import { toMap } from '#shared/value/plain';
import {
  EMPTY_MAP,
  isList,
  isMap,
  redactMarked,
  valueAt,
  without,
  type Value,
  type ValueMap,
} from '#shared/value/value';
import { exportedInstances } from '../resource/exported';
import { metadataIn } from '../resource/given-metadata';
import type {
  GetResult,
  NestedResults,
  ResourceChange,
  ResourceOperations,
  SetResult,
  TestResult,
} from '../resource/resource';
import type { ResourceCall } from './resource-call';

/** An instance's result, with what later instances and the printed output need. It is not redacted yet. */
export interface InstanceOutput {
  readonly result: Omit<InstanceResult, 'seconds' | 'problems' | 'result'>;
  /** In the shape that `config` prints. */
  readonly printed: Value;
  /** What `reference()` gives. */
  readonly reference: Value;
  /** What `stateChanged()` gives. Only a set or a preview has it. */
  readonly changed?: boolean;
  /** What the resource said about the call, for the entry's `metadata`. */
  readonly metadata?: ValueMap;
  readonly whatIf?: Value;
  /** The resource changed the machine's environment variables. */
  readonly refreshesEnvironment?: boolean;
  /** The instances that an export adds to its document. */
  readonly exported?: readonly ValueMap[];
  readonly children?: readonly CompletedInstance[];
}

export interface CompletedInstance {
  readonly expanded: ExpandedInstance;
  readonly seconds: number;
  readonly output: InstanceOutput;
}

export const withResult = (output: InstanceOutput, more: Partial<InstanceOutput['result']>): InstanceOutput => ({
  ...output,
  result: { ...output.result, ...more },
});

/** A reference to a list of instance results gives the `result` of each. */
export const referenceTo = (entries: readonly Value[]): Value =>
  entries.map((entry) => valueAt(entry, ['result']) ?? null);

/** A resource's result with the keys, and in the order, that Microsoft's engine prints. It is not redacted yet. */
export function printedResult(result: GetResult | TestResult | SetResult | NestedResults): Value {
  if ('results' in result) return result.results;
  if ('afterState' in result) {
    const { beforeState, afterState, changedProperties } = result;
    return toMap({ beforeState, afterState, changedProperties });
  }
  if (!('inDesiredState' in result)) return toMap({ actualState: result.actualState });
  const { desiredState, actualState, inDesiredState, differingProperties } = result;
  return toMap({ desiredState, actualState, inDesiredState, differingProperties });
}

/** A resource's state, with its `_metadata` and `_restartRequired` parsed into separate fields. */
interface Annotated {
  readonly state: Value;
  readonly metadata: ValueMap;
  readonly restarts: Restart[];
  /** The resource changed the machine's environment variables. */
  readonly refreshesEnvironment: boolean;
}

const restartsModel = z.array(restartModel);

function restartsIn(state: ValueMap, type: string, log: Log): Restart[] {
  const written = state.get('_restartRequired') ?? null;
  if (written === null) return [];
  const { data } = restartsModel.safeParse(redactMarked(written));
  if (!data)
    log(
      'warn',
      `${type} gave a _restartRequired that is not an array of system, service or process entries. It is ignored.`,
    );
  return data ?? [];
}

/** Takes `_metadata` out of a state, and reads its `_restartRequired`, which stays. */
function annotationsOf(state: Value, type: string, log: Log): Annotated {
  if (!isMap(state)) return { state, metadata: EMPTY_MAP, restarts: [], refreshesEnvironment: false };
  const metadata = metadataIn(state, type, log);
  return {
    state: state.has('_metadata') ? without(state, '_metadata') : state,
    metadata: without(metadata, '_refreshEnv'),
    restarts: restartsIn(state, type, log),
    refreshesEnvironment: metadata.get('_refreshEnv') === true,
  };
}

function holdsDrift(result: Value | undefined): boolean {
  if (isList(result)) return result.some((entry) => holdsDrift(valueAt(entry, ['result'])));
  return valueAt(result, ['inDesiredState']) === false;
}

async function readState(
  operation: 'get' | 'test',
  call: ResourceCall,
  operations: ResourceOperations,
): Promise<InstanceOutput> {
  const found = await operations[operation](call.request, call.context);
  const stateOf = (matches: boolean): ResultState => (operation === 'get' ? 'read' : matches ? 'matches' : 'differs');
  if ('results' in found) {
    const { results } = found;
    const result = { state: stateOf(!holdsDrift(results)), actual: results, differing: [], restarts: [] };
    return { result, printed: results, reference: referenceTo(results) };
  }
  const {
    state: actual,
    metadata,
    restarts,
  } = annotationsOf(found.actualState, call.resource.entry.type, call.context.log);
  const { inDesiredState = true, differingProperties = [] }: Partial<TestResult> = found;
  return {
    result: { state: stateOf(inDesiredState), actual, differing: [...differingProperties], restarts },
    printed: printedResult({ ...found, actualState: actual }),
    reference: actual,
    metadata,
  };
}

/** A get, a test or an export of one instance. */
export async function readInstance(
  operation: 'get' | 'test' | 'export',
  call: ResourceCall,
  operations: ResourceOperations,
): Promise<InstanceOutput> {
  if (operation !== 'export') return readState(operation, call, operations);
  const elapsed = startStopwatch();
  const states = await operations.export(call.request, call.context);
  return {
    result: { state: 'read', actual: states, differing: [], restarts: [] },
    printed: toMap({ actualState: states }),
    reference: states,
    exported: exportedInstances(call.resource.entry, states, elapsed(), call.context),
  };
}

function setOutput(
  { resource, context }: ResourceCall,
  change: ResourceChange,
  set: SetResult,
  state: ResultState,
): InstanceOutput {
  const {
    state: after,
    metadata,
    restarts,
    refreshesEnvironment,
  } = annotationsOf(set.afterState, resource.entry.type, context.log);
  const { action, target, before, differing } = change;
  const runsCommand = action === 'run' || undefined;
  return {
    result: { state, target, actual: before, after, differing: [...differing], restarts, runsCommand },
    printed: printedResult({ ...set, afterState: after }),
    reference: after,
    changed: Boolean(set.changedProperties?.length),
    metadata,
    whatIf: set.whatIf,
    refreshesEnvironment,
  };
}

const PLANNED_STATES: Record<Action, ResultState> = {
  none: 'matches',
  create: 'willCreate',
  update: 'willChange',
  delete: 'willRemove',
  run: 'willChange',
};

/** The output for a planned change. An apply also uses it for an instance that needs no change. */
export function plannedOutput(call: ResourceCall, change: ResourceChange): InstanceOutput {
  const output = setOutput(call, change, change.result, PLANNED_STATES[change.action]);
  const [actual, after] = [change.before, change.after].map((state) =>
    isMap(state) ? without(state, '_metadata') : state,
  );
  const fromTest = (change.fromTest && change.action !== 'none') || undefined;
  return withResult({ ...output, refreshesEnvironment: false }, { actual, after, fromTest });
}

export function appliedOutput(call: ResourceCall, change: ResourceChange, set: SetResult): InstanceOutput {
  const reported = existsIn(set.beforeState) || existsIn(set.afterState) ? (set.changedProperties ?? []) : [];
  const isChanged = reported.length > 0 || change.isTested || change.action === 'run';
  const differing = [...(reported.length > 0 || !isChanged ? reported : change.differing)];
  return withResult(setOutput(call, change, set, isChanged ? 'changed' : 'ran'), { differing });
}

/** The preview of an instance whose resource cannot be asked yet. All that is known is what the document wants. */
export function uninspectedOutput(desired: ValueMap, differing: readonly string[] = []): InstanceOutput {
  const changedProperties = differing.length > 0 ? differing : null;
  return {
    result: { state: 'willChange', differing: [...differing], restarts: [] },
    printed: printedResult({ beforeState: EMPTY_MAP, afterState: desired, changedProperties }),
    reference: desired,
    changed: true,
  };
}
