import { normalId, resourceId } from '../expression/resource-id';
import type { Scope } from '../expression/scope';
import { LIMITS } from '../limits';
import { Failure } from '../problem/failure';
import { isMap, isSecret, open, type ValueMap } from '../value/value';
import { groupKindOf, holdsDocument, type Instance } from './document';
import { conditionHolds, evaluateAt, integerAt, wrongKind, type Findings } from './evaluate-at';
import { errorAt, within } from './origin';
import { countOf, Scales, type PeekAtFile } from './scales';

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
export interface Allowance {
  instances: number;
  readonly scales: Scales;
}

export const fullAllowance = (peek?: PeekAtFile): Allowance => ({
  instances: LIMITS.instances,
  scales: new Scales(peek),
});

export function spend(allowance: Allowance, count: number, origin: Instance['origin']): void {
  if (count > allowance.instances) {
    const message = `With its loops, groups and includes, the run would pass the limit of ${LIMITS.instances} instances.`;
    throw new Failure('invalid', [errorAt(origin, 'limit', message)]);
  }
  allowance.instances -= count;
}

async function nameOf({ name, origin }: Instance, scope: Scope): Promise<{ real: string; shown: string }> {
  const at = within(origin, 'name');
  const value = await evaluateAt(at, name, scope);
  const real = open(value);
  if (typeof real !== 'string') throw wrongKind(at, "An instance's name", 'a string', value);
  return { real, shown: isSecret(value) ? value.shown : real };
}

async function loopOf(
  instance: Instance,
  scope: Scope,
  allowance: Allowance,
): Promise<{ count: number; batchSize: number }> {
  const { copy, origin } = instance;
  const at = within(origin, 'copy');
  const count = await countOf(instance, scope);
  const batchSize = await integerAt(within(at, 'batchSize'), copy?.batchSize ?? 1n, scope);
  if (batchSize < 1)
    throw new Failure('invalid', [
      errorAt(within(at, 'batchSize'), 'invalid-value', "'batchSize' must be at least 1."),
    ]);
  // A group is expanded only when it runs, after earlier instances have made changes. So first check the size of loops
  // and includes against a copy of the budget.
  if (count > 1 || (count === 1 && groupKindOf(instance.type) === 'include')) {
    const weight = await allowance.scales.weightOf(instance);
    spend({ ...allowance }, count * weight, copy ? within(at, 'count') : origin);
  }
  spend(allowance, count, within(at, 'count'));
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
  allowance: Allowance,
  findings: Findings,
): Promise<ExpandedInstance[]> {
  const { count, batchSize } = (await findings.attempt(() => loopOf(instance, base, allowance))) ?? {
    count: 1,
    batchSize: 1,
  };
  const members: ExpandedInstance[] = [];
  let previousBatch: readonly ExpandedInstance[] = [];
  for (let index = 0; index < count; index++) {
    if (index > 0 && index % batchSize === 0) previousBatch = members.slice(-batchSize);
    const scope = instance.copy ? { ...base, loop: { name: instance.copy.name, index } } : base;
    const name = await findings.attempt(() => nameOf(instance, scope));
    const id = normalId(resourceId(instance.type, name?.real ?? instance.name));
    members.push({ instance, name: name?.shown ?? instance.name, id, scope, previousBatch });
  }
  return members;
}

export const isEnabled = ({ instance }: ExpandedInstance, scope: Scope): Promise<boolean> =>
  conditionHolds(within(instance.origin, 'condition'), instance.condition, scope);

/** Evaluates the desired state. A group's nested document is returned unevaluated. */
export async function propertiesOf(
  { instance }: ExpandedInstance,
  scope: Scope,
  isGroup = holdsDocument(instance),
): Promise<ValueMap | undefined> {
  if (!instance.properties || isGroup) return instance.properties;
  const evaluated = await evaluateAt(within(instance.origin, 'properties'), instance.properties, scope);
  return isMap(evaluated) ? evaluated : undefined;
}
