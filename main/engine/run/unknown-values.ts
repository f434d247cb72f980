import { resultCalls } from '#shared/document/dependencies';
import { evaluateProperties, type ExpandedInstance } from '#shared/document/expand';
import { dependenciesIn, type InstanceGraph } from '#shared/document/instance-graph';
import { literalText, type CallNode } from '#shared/expression/ast';
import { evaluateNode } from '#shared/expression/evaluate';
import { normalId } from '#shared/expression/resource-id';
import type { Scope } from '#shared/expression/scope';
import { asFailure, type Failure } from '#shared/problem/failure';
import type { InstanceResult, UnknownValues } from '#shared/run/events';
import { EMPTY_MAP, unwrapSecret, without, type Value, type ValueMap } from '#shared/value/value';
import { InputFailure } from '../resource/check';

const UNCHANGING = new Set<InstanceResult['state']>(['matches', 'skipped']);

/** Tracks, in the preview of one document, which values depend on a pending change. */
export class UnknownValueTracker {
  /** By id, each instance that may change, with the properties that are sure to stay as they are. */
  readonly #changing = new Map<string, ReadonlySet<string>>();

  readonly #afterChange = new Set<string>();

  constructor(private readonly graph: InstanceGraph) {}

  record({ id }: ExpandedInstance, { state, desired, differing, knownAfterApply, unread }: InstanceResult): void {
    if (UNCHANGING.has(state)) return;
    const unsure = new Set([...differing, ...(knownAfterApply?.properties ?? [])]);
    const managed = unread || state === 'willRemove' ? [] : [...(desired?.keys() ?? [])];
    this.#changing.set(id, new Set(managed.filter((name) => !unsure.has(name))));
  }

  get hasChanges(): boolean {
    return this.#changing.size > 0;
  }

  /** Whether the instance depends, directly or not, on one that may change. */
  dependsOnChange(expanded: ExpandedInstance): boolean {
    const isAffected = ({ id }: ExpandedInstance): boolean => this.#changing.has(id) || this.#afterChange.has(id);
    const isAfterChange = this.#changing.size > 0 && dependenciesIn(this.graph.needsOf(expanded)).some(isAffected);
    if (isAfterChange) this.#afterChange.add(expanded.id);
    return isAfterChange;
  }

  /** Undefined if the instance has no unknown values. A group's nested document is not evaluated, so it has none. */
  async findUnknowns(expanded: ExpandedInstance, scope: Scope, isGroup: boolean): Promise<UnknownValues | undefined> {
    if (this.#changing.size === 0) return undefined;
    const { instance } = expanded;
    const restsOnChange = async (written: Value): Promise<boolean> => {
      for (const call of resultCalls(written)) if (await this.#readsChange(call, expanded, scope)) return true;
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
    expanded: ExpandedInstance,
    scope: Scope,
  ): Promise<boolean> {
    const isOfOne = name !== 'restartRequired' && argument !== undefined;
    const id = isOfOne ? unwrapSecret(await evaluateNode(argument, scope).catch(() => null)) : null;
    if (typeof id !== 'string') {
      const { order } = this.graph;
      return order.slice(0, order.indexOf(expanded)).some((earlier) => this.#changing.has(earlier.id));
    }
    const stableProperties = this.#changing.get(normalId(id));
    return stableProperties !== undefined && !stableProperties.has(literalText(accessors[0]?.key) ?? '');
  }
}

/** Whether the failure may be due to a value that is only an estimate so far. */
export function mayBeCausedBy({ properties }: UnknownValues, error: unknown): boolean {
  if (properties.length === 0 || asFailure(error).kind === 'cancelled') return false;
  if (!(error instanceof InputFailure)) return true;
  return error.problems.every(
    ({ code, path: [name] }) => code !== 'unknown-property' && properties.some((unknown) => unknown === name),
  );
}

/** Evaluates only the known properties. An error in one fails the plan, as no earlier change can fix it. */
export function evaluateKnownProperties(
  expanded: ExpandedInstance,
  unknown: readonly string[],
  scope: Scope,
): Promise<ValueMap | undefined> {
  const properties = without(expanded.instance.properties ?? EMPTY_MAP, ...unknown);
  return evaluateProperties({ ...expanded, instance: { ...expanded.instance, properties } }, scope);
}

/** Whether an earlier instance may fix the failure, by providing a type, an included file or a program's dependency. */
export function mayPassLater({ kind, diagnostics }: Failure): boolean {
  if (kind === 'failed') return diagnostics.every(({ code }) => code !== 'no-operation');
  return diagnostics.every(({ code }) =>
    ['unknown-type', 'unknown-version', 'unknown-adapter', 'file-not-found'].includes(code),
  );
}
