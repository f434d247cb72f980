import { resultCalls } from '#shared/document/dependencies';
import { propertiesOf, type ExpandedInstance } from '#shared/document/expand';
import { literalText, type CallNode } from '#shared/expression/ast';
import { evaluateNode } from '#shared/expression/evaluate';
import { normalId } from '#shared/expression/resource-id';
import type { Scope } from '#shared/expression/scope';
import { asFailure } from '#shared/problem/failure';
import type { InstanceResult, UnknownValues } from '#shared/run/events';
import { EMPTY_MAP, open, without, type Value, type ValueMap } from '#shared/value/value';
import { InputFailure } from '../resource/input-failure';
import { printedResult } from './printed-result';
import type { Step } from './step';

const LEAVES_ALONE = new Set<InstanceResult['state']>(['matches', 'skipped']);

/** Tells, in the preview of one document, which values rest on a change that has yet to be made. */
export class Foresight {
  /** By id, each instance that may change, with the properties that are sure to stay as they are. */
  readonly #changing = new Map<string, ReadonlySet<string>>();

  constructor(private readonly order: readonly ExpandedInstance[]) {}

  note({ id }: ExpandedInstance, { state, desired, differing, knownAfterApply, unread }: InstanceResult): void {
    if (LEAVES_ALONE.has(state)) return;
    const unsure = new Set([...differing, ...(knownAfterApply?.properties ?? [])]);
    const managed = unread || state === 'willRemove' ? [] : [...(desired?.keys() ?? [])];
    this.#changing.set(id, new Set(managed.filter((name) => !unsure.has(name))));
  }

  /** Nothing if all of the instance is known. The document of a group is not evaluated, so it is always known. */
  async unknownsOf(member: ExpandedInstance, scope: Scope, isGroup: boolean): Promise<UnknownValues | undefined> {
    if (this.#changing.size === 0) return undefined;
    const { instance } = member;
    const restsOnChange = async (written: Value): Promise<boolean> => {
      for (const call of resultCalls(written)) if (await this.#readsChange(call, member, scope)) return true;
      return false;
    };
    const condition = await restsOnChange(instance.condition ?? null);
    const properties: string[] = [];
    for (const [name, written] of (isGroup ? undefined : instance.properties) ?? EMPTY_MAP) {
      if (await restsOnChange(written)) properties.push(name);
    }
    return condition || properties.length > 0 ? { condition, properties } : undefined;
  }

  async #readsChange(
    { name, args: [argument], accessors }: CallNode,
    member: ExpandedInstance,
    scope: Scope,
  ): Promise<boolean> {
    const isOfOne = name !== 'restartRequired' && argument !== undefined;
    const id = isOfOne ? open(await evaluateNode(argument, scope).catch(() => null)) : null;
    if (typeof id !== 'string') {
      return this.order.slice(0, this.order.indexOf(member)).some((earlier) => this.#changing.has(earlier.id));
    }
    const settled = this.#changing.get(normalId(id));
    return settled !== undefined && !settled.has(literalText(accessors[0]?.key) ?? '');
  }
}

/** Whether the failure may be due to a value that is only a guess so far. */
export function isExcusedBy({ properties }: UnknownValues, error: unknown): boolean {
  if (properties.length === 0 || asFailure(error).kind === 'cancelled') return false;
  if (!(error instanceof InputFailure)) return true;
  return error.problems.every(
    ({ code, path: [name] }) => code !== 'unknown-property' && properties.some((unknown) => unknown === name),
  );
}

/** Fails like `propertiesOf`, for a fault in these is no matter of timing. */
export function knownPropertiesOf(
  member: ExpandedInstance,
  unknowns: UnknownValues,
  scope: Scope,
): Promise<ValueMap | undefined> {
  const properties = without(member.instance.properties ?? EMPTY_MAP, ...unknowns.properties);
  return propertiesOf({ ...member, instance: { ...member.instance, properties } }, scope);
}

/** The preview of an instance whose resource cannot be asked yet. All that is known is what the document wants. */
export function unaskedStep(desired: ValueMap, differing: readonly string[] = []): Step {
  return {
    state: 'willChange',
    result: printedResult({
      beforeState: EMPTY_MAP,
      afterState: desired,
      changedProperties: differing.length > 0 ? differing : null,
      basis: 'test',
    }),
    reference: desired,
    differing: [...differing],
    changed: true,
    restarts: [],
  };
}
