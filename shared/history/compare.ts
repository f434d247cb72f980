import { diffLines, type DiffLine } from '../render/line-diff';
import { diffValues, type PropertyChange } from '../render/property-changes';
import type { InstanceState } from '../run/events';
import { fullName, instancesInOrder, isLeaf, type InstanceView } from '../run/run-view';
import { equals, isMap, without, type ValueMap } from '../value/value';
import type { PastRun, RunEntry } from './past-run';

export interface InstanceComparison {
  readonly key: string;
  readonly name: string;
  readonly type: string;
  /** How it ended in each run. Absent where the run did not have it. */
  readonly from?: InstanceState;
  readonly to?: InstanceState;
  /** Where the machine differed, as each run left it. */
  readonly actual: readonly PropertyChange[];
  /** Where the runs asked for different things. */
  readonly desired: readonly PropertyChange[];
}

export interface RunComparison {
  readonly from: RunEntry;
  readonly to: RunEntry;
  /** Only the instances that differ between the runs. */
  readonly instances: readonly InstanceComparison[];
  readonly sameInstances: number;
  readonly parameters: readonly PropertyChange[];
  /** Absent when the documents are the same, or one of them was not kept. */
  readonly document?: readonly DiffLine[];
}

/** The properties that differ. Empty if either side is unknown. */
function differences(from: ValueMap | undefined, to: ValueMap | undefined): PropertyChange[] {
  if (!from || !to) return [];
  return [...new Set([...from.keys(), ...to.keys()])].flatMap((name) => {
    const [before, after] = [from.get(name), to.get(name)];
    if (before !== undefined && after !== undefined && equals(before, after)) return [];
    return { name, status: 'differing', before, after, lines: diffValues(before, after) };
  });
}

/** The state in which a run left the instance. Only a set's `after` counts: a preview's is a prediction. */
function stateLeft({ entry }: PastRun, instance: InstanceView | undefined): ValueMap | undefined {
  const state = entry.operation === 'set' ? instance?.outcome?.after : instance?.outcome?.actual;
  if (state === undefined) return undefined;
  if (!isMap(state)) return new Map([['state', state]]);
  return new Map([['_exist', true], ...without(state, '_inDesiredState', '_metadata')]);
}

function leavesOf({ view }: PastRun): [key: string, { name: string; type: string }][] {
  const leaves = instancesInOrder(view).filter(isLeaf);
  return leaves.map((instance) => [instance.key, { name: fullName(view, instance), type: instance.type }]);
}

export function compareRuns(from: PastRun, to: PastRun): RunComparison {
  const all = Array.from(new Map([...leavesOf(to), ...leavesOf(from)]), ([key, label]): InstanceComparison => {
    const [first, second] = [from.view.instances.get(key), to.view.instances.get(key)];
    return {
      key,
      ...label,
      from: first?.state,
      to: second?.state,
      actual: differences(stateLeft(from, first), stateLeft(to, second)),
      desired: differences(first?.outcome?.desired, second?.outcome?.desired),
    };
  });
  const instances = all.filter((it) => it.from !== it.to || it.actual.length > 0 || it.desired.length > 0);
  const [before, after] = [from.text, to.text];
  return {
    from: from.entry,
    to: to.entry,
    instances,
    sameInstances: all.length - instances.length,
    parameters: differences(from.parameters, to.parameters),
    document: before !== undefined && after !== undefined && before !== after ? diffLines(before, after) : undefined,
  };
}
