import { startStopwatch } from '#platform/clock';
import type { Operation, ResultState } from '#shared/run/events';
import { toMap } from '#shared/value/plain';
import { isList, valueAt, type Value } from '#shared/value/value';
import type { Context } from '../context';
import { exportedInstances } from '../resource/exported';
import type { Request, Resource, SetResult } from '../resource/resource';
import { annotationsOf, type Annotated } from './annotations';
import { printedResult } from './printed-result';
import { referenceTo, type Step } from './step';

/** As much of a resource as a document needs. */
export type TurnResource = Omit<Resource, 'check' | 'delete'>;

/** All that get, test, preview, set and export do differently for one resource. */
type TakeStep = (resource: TurnResource, request: Request, context: Context) => Promise<ResourceStep>;

export interface ResourceStep extends Step {
  readonly refreshesEnvironment?: boolean;
}

const exists = (state: Value): boolean => valueAt(state, ['_exist']) !== false;

function holdsDrift(result: Value | undefined): boolean {
  if (isList(result)) return result.some((entry) => holdsDrift(valueAt(entry, ['result'])));
  return valueAt(result, ['inDesiredState']) === false;
}

const nestedStep = (state: ResultState, results: readonly Value[]): Step => ({
  state,
  result: results,
  reference: referenceTo(results),
  actual: results,
  differing: [],
  restarts: [],
});

const notesOf = ({ state, metadata, restarts }: Annotated): Pick<Step, 'reference' | 'metadata' | 'restarts'> => ({
  reference: state,
  metadata,
  restarts,
});

const get: TakeStep = async (resource, request, context) => {
  const result = await resource.get(request, context);
  if ('results' in result) return nestedStep('read', result.results);
  const actual = annotationsOf(result.actualState, resource.entry.type, context.log);
  return {
    ...notesOf(actual),
    state: 'read',
    result: printedResult({ actualState: actual.state }),
    actual: actual.state,
    differing: [],
  };
};

const test: TakeStep = async (resource, request, context) => {
  const result = await resource.test(request, context);
  if ('results' in result) return nestedStep(holdsDrift(result.results) ? 'differs' : 'matches', result.results);
  const actual = annotationsOf(result.actualState, resource.entry.type, context.log);
  return {
    ...notesOf(actual),
    state: result.inDesiredState ? 'matches' : 'differs',
    result: printedResult({ ...result, actualState: actual.state }),
    actual: actual.state,
    differing: [...result.differingProperties],
  };
};

function stateAfter(result: SetResult, whatIf: boolean): ResultState {
  const { beforeState, afterState, changedProperties, basis } = result;
  const isSettled = basis === 'pretest' || (result.inDesiredState ?? !changedProperties?.length);
  if (isSettled || (!exists(beforeState) && !exists(afterState))) return 'matches';
  if (!whatIf) return 'changed';
  if (!exists(beforeState)) return 'willCreate';
  return exists(afterState) ? 'willChange' : 'willRemove';
}

const setting =
  (whatIf: boolean): TakeStep =>
  async (resource, request, context) => {
    const result = await resource.set({ ...request, whatIf }, context);
    const after = annotationsOf(result.afterState, resource.entry.type, context.log);
    const differing = [...(result.changedProperties ?? [])];
    return {
      ...notesOf(after),
      state: stateAfter(result, whatIf),
      result: printedResult({ ...result, afterState: after.state }),
      actual: result.basis === 'pretest' ? after.state : result.beforeState,
      after: after.state,
      differing,
      changed: differing.length > 0,
      fromTest: result.basis === 'test' || undefined,
      whatIf: result.whatIf,
      refreshesEnvironment: after.refreshesEnvironment && !whatIf,
    };
  };

const exporting: TakeStep = async (resource, request, context) => {
  const elapsed = startStopwatch();
  const states = await resource.export(request, context);
  const exported = exportedInstances(resource.entry, states, elapsed(), context);
  return {
    state: 'read',
    result: toMap({ actualState: states }),
    reference: states,
    actual: states,
    differing: [],
    restarts: [],
    exported,
  };
};

export const RESOURCE_STEPS: Record<Operation, TakeStep> = {
  get,
  test,
  preview: setting(true),
  set: setting(false),
  export: exporting,
};
