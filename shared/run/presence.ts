// How a PowerShell resource says whether an instance exists. It has no rule for that, only these conventions.
import { spellingIn } from '../schema/conform';
import { asMap, unwrapSecret, withEntry, type Value, type ValueMap } from '../value/value';

export interface Presence {
  readonly name: string;
  readonly present: string | boolean;
  readonly absent: string | boolean;
}

const CONVENTIONS: readonly Presence[] = [
  { name: '_exist', present: true, absent: false },
  { name: 'Ensure', present: 'Present', absent: 'Absent' },
  { name: 'Exist', present: true, absent: false },
];

export const isPresenceName = (name: string): boolean =>
  CONVENTIONS.some((convention) => convention.name.toLowerCase() === name.toLowerCase());

/** The convention that a state, or the `properties` of a schema, follows. Its name is spelt as there. */
export function presenceIn(properties: ValueMap): Presence | undefined {
  const convention = CONVENTIONS.find(({ name }) => spellingIn(properties, name) !== undefined);
  return convention && { ...convention, name: spellingIn(properties, convention.name) ?? convention.name };
}

export function isAbsent(state: Value | undefined, { name, absent }: Presence): boolean {
  const properties = asMap(state);
  const value = unwrapSecret(properties.get(spellingIn(properties, name) ?? name) ?? null);
  return typeof value === 'string' && typeof absent === 'string'
    ? value.toLowerCase() === absent.toLowerCase()
    : value === absent;
}

/** The state with the `_exist` that its own convention stands for. */
export function withExist(state: Value): ValueMap {
  const presence = presenceIn(asMap(state));
  return withEntry(asMap(state), '_exist', !presence || !isAbsent(state, presence));
}

/** The map with its keys spelt as `model` spells them. PowerShell takes names that differ in case for the same. */
export const spelledAs = (model: ValueMap, map: ValueMap): ValueMap =>
  new Map([...map].map(([name, value]) => [spellingIn(model, name) ?? name, value]));
