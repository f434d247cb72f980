import type { Capability } from '#shared/manifest/capabilities';
import { editionOf } from '#shared/manifest/powershell';
import { failure } from '#shared/problem/failure';
import { wantsAbsence } from '#shared/run/change';
import { isAbsent, presenceIn, type Presence } from '#shared/run/presence';
import { conform, isLenient } from '#shared/schema/conform';
import { keyProperties } from '#shared/schema/keys';
import { asMap, EMPTY_MAP, equals, isMap, reveal, type Value, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import type { Resource, TestResult } from '../resource/resource';

export function asState(value: Value | undefined, operation: string): ValueMap {
  if (isMap(value)) return value;
  throw failure('failed', `What ${operation} printed is not an object.`);
}

function differences(one: ValueMap, other: ValueMap): string[] {
  const names = new Set([...one.keys(), ...other.keys()]);
  return [...names].filter((name) => !equals(reveal(one.get(name) ?? null), reveal(other.get(name) ?? null)));
}

/** The instance that a resource's contract is checked with. */
export class TestInstance {
  /**
   * Whether the instance existed before the check. True until that is known, so that it is never removed by mistake.
   */
  existedBefore = true;
  /** Properties that differ between two reads, such as a counter. A difference in them does not show a change. */
  #volatile: readonly string[] = [];

  constructor(
    readonly resource: Resource,
    readonly desired: ValueMap,
    readonly context: Context,
  ) {}

  can(...capabilities: Capability[]): boolean {
    return capabilities.some((capability) => this.resource.entry.capabilities.includes(capability));
  }

  /** The property by which a PowerShell resource says whether an instance exists. */
  get presence(): Presence | undefined {
    const { requireAdapter, schema } = this.resource.entry;
    return editionOf(requireAdapter) && presenceIn(asMap(schema?.get('properties')));
  }

  exists(state: ValueMap): boolean {
    return !(this.presence ? isAbsent(state, this.presence) : wantsAbsence(state));
  }

  /** Reads the state twice, before any other rule runs. Returns the volatile properties. */
  async readBaseline(): Promise<readonly string[]> {
    const first = await this.read();
    this.existedBefore = this.exists(first);
    this.#volatile = differences(first, await this.read());
    return this.#volatile;
  }

  async read(): Promise<ValueMap> {
    const result = await this.resource.get({ input: this.desired }, this.context);
    return asState('actualState' in result ? result.actualState : undefined, 'get');
  }

  async test(input = this.desired): Promise<TestResult> {
    const result = await this.resource.test({ input }, this.context);
    if ('results' in result) throw failure('failed', 'What test printed is not the state of one instance.');
    return result;
  }

  /** The properties of the instance that an action changed. */
  async changedBy(action: () => Promise<unknown>): Promise<string[]> {
    const before = await this.read();
    await action();
    return differences(before, await this.read()).filter((name) => !this.#volatile.includes(name));
  }

  /** The key properties of the instance. Empty if the schema marks none. */
  async identity(): Promise<ValueMap> {
    const schema = (await this.resource.schema(this.context)) ?? EMPTY_MAP;
    const keys = keyProperties(schema);
    const desired = isLenient(schema) ? asMap(conform(schema, this.desired)) : this.desired;
    return new Map([...desired].filter(([name]) => keys.includes(name)));
  }

  /** Whether the property keeps its value between reads, so that a difference in it is meaningful. */
  isStable(name: string): boolean {
    return !this.#volatile.includes(name);
  }
}
