import type { ValueMap } from '../value/value';
import type { Directives, FunctionGroup, InstanceFields, Output, Parameter } from './model';
import type { Origin } from './origin';

export interface Instance extends Omit<InstanceFields, 'apiVersion'> {
  readonly origin: Origin;
  readonly name: string;
  /** The instance's key, if `resources` is a map as Bicep writes it. `dependsOn` may refer to it. */
  readonly symbol?: string;
}

/** A document as written, before anything is evaluated. Invalid parts are left out. */
export interface Document {
  readonly origin: Origin;
  readonly schema?: string;
  readonly metadata: ValueMap;
  readonly directives: Directives;
  readonly parameters: ReadonlyMap<string, Partial<Parameter>>;
  readonly variables: ValueMap;
  readonly functions: readonly FunctionGroup[];
  readonly instances: readonly Instance[];
  readonly outputs: ReadonlyMap<string, Partial<Output>>;
}

export const GROUP_TYPES = {
  group: 'Microsoft.DSC/Group',
  assertion: 'Microsoft.DSC/Assertion',
  include: 'Microsoft.DSC/Include',
} as const;
export type GroupKind = keyof typeof GROUP_TYPES;

const KINDS = new Map(Object.entries(GROUP_TYPES).map(([kind, type]) => [type.toLowerCase(), kind as GroupKind]));

export const groupKindOf = (type: string): GroupKind | undefined => KINDS.get(type.toLowerCase());

/** Whether the instance's properties are a nested document, which the parent document does not evaluate. */
export function holdsDocument({ type }: Pick<Instance, 'type'>): boolean {
  const kind = groupKindOf(type);
  return kind === 'group' || kind === 'assertion';
}
