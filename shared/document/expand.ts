import { normalId, resourceId } from '../expression/resource-id';
import type { Scope } from '../expression/scope';
import { LIMITS } from '../limits';
import { Failure } from '../problem/failure';
import { isMap, isSecret, unwrapSecret, type ValueMap } from '../value/value';
import { groupKindOf, holdsDocument, type Instance } from './document';
import { conditionHolds, evaluateAt, integerAt, wrongKind, type DiagnosticCollector } from './evaluate-at';
import { evaluateCount, InstanceCounter, type PeekAtFile } from './instance-counter';
import { errorAt, within } from './origin';

/** An instance after loop expansion: a plain instance, or one iteration of a loop. */
export interface ExpandedInstance {
  readonly instance: Instance;
  /** The evaluated name, with secrets redacted. */
  readonly name: string;
  /** The normalised id for `dependsOn` and `reference()`. Never show it: it holds the unredacted name. */
  readonly id: string;
  readonly scope: Scope;
  /** In a serial loop, the iterations of the previous batch. */
  readonly previousBatch: readonly ExpandedInstance[];
}

/** How many more instances a run may have. Groups share the run's budget, so nested loops cannot exceed it. */
export interface InstanceBudget {
  instances: number;
  readonly counter: InstanceCounter;
}

export const newBudget = (peek?: PeekAtFile): InstanceBudget => ({
  instances: LIMITS.instances,
  counter: new InstanceCounter(peek),
});

export function spendBudget(budget: InstanceBudget, count: number, origin: Instance['origin']): void {
  if (count > budget.instances) {
    const message = `With its loops, groups and includes, the run would pass the limit of ${LIMITS.instances} instances.`;
    throw new Failure('invalid', [errorAt(origin, 'limit', message)]);
  }
  budget.instances -= count;
}

async function evaluateName({ name, origin }: Instance, scope: Scope): Promise<{ real: string; shown: string }> {
  const at = within(origin, 'name');
  const value = await evaluateAt(at, name, scope);
  const real = unwrapSecret(value);
  if (typeof real !== 'string') throw wrongKind(at, "An instance's name", 'a string', value);
  return { real, shown: isSecret(value) ? value.shown : real };
}

async function evaluateLoop(
  instance: Instance,
  scope: Scope,
  budget: InstanceBudget,
): Promise<{ count: number; batchSize: number }> {
  const { copy, origin } = instance;
  const at = within(origin, 'copy');
  const count = await evaluateCount(instance, scope);
  const batchSize = await integerAt(within(at, 'batchSize'), copy?.batchSize ?? 1n, scope);
  if (batchSize < 1)
    throw new Failure('invalid', [
      errorAt(within(at, 'batchSize'), 'invalid-value', "'batchSize' must be at least 1."),
    ]);
  // A group is expanded only when it runs, after earlier instances have made changes. So first check the size of loops
  // and includes against a copy of the budget.
  if (count > 1 || (count === 1 && groupKindOf(instance.type) === 'include')) {
    const size = await budget.counter.sizeOf(instance);
    spendBudget({ ...budget }, count * size, copy ? within(at, 'count') : origin);
  }
  spendBudget(budget, count, within(at, 'count'));
  if (copy?.mode !== 'serial') return { count, batchSize: Infinity };
  if ((count - batchSize) * batchSize > LIMITS.serialDependencies) {
    const message = `Batches this large would pass the limit of ${LIMITS.serialDependencies} dependencies in a serial loop.`;
    throw new Failure('invalid', [errorAt(within(at, 'batchSize'), 'limit', message)]);
  }
  return { count, batchSize };
}

/**
 * Expands an instance's loop. If the count or the name cannot be evaluated, the instance is kept as written, so that
 * the remaining checks can run.
 */
export async function expandInstance(
  instance: Instance,
  base: Scope,
  budget: InstanceBudget,
  collector: DiagnosticCollector,
): Promise<ExpandedInstance[]> {
  const { count, batchSize } = (await collector.attempt(() => evaluateLoop(instance, base, budget))) ?? {
    count: 1,
    batchSize: 1,
  };
  const instances: ExpandedInstance[] = [];
  let previousBatch: readonly ExpandedInstance[] = [];
  for (let index = 0; index < count; index++) {
    if (index > 0 && index % batchSize === 0) previousBatch = instances.slice(-batchSize);
    const scope = instance.copy ? { ...base, loop: { name: instance.copy.name, index } } : base;
    const name = await collector.attempt(() => evaluateName(instance, scope));
    const id = normalId(resourceId(instance.type, name?.real ?? instance.name));
    instances.push({ instance, name: name?.shown ?? instance.name, id, scope, previousBatch });
  }
  return instances;
}

export const isEnabled = ({ instance }: ExpandedInstance, scope: Scope): Promise<boolean> =>
  conditionHolds(within(instance.origin, 'condition'), instance.condition, scope);

/** Evaluates the desired state. A group's nested document is returned unevaluated. */
export async function evaluateProperties(
  { instance }: ExpandedInstance,
  scope: Scope,
  isGroup = holdsDocument(instance),
): Promise<ValueMap | undefined> {
  if (!instance.properties || isGroup) return instance.properties;
  const evaluated = await evaluateAt(within(instance.origin, 'properties'), instance.properties, scope);
  return isMap(evaluated) ? evaluated : undefined;
}
