import type { Diagnostic } from '../problem/diagnostic';
import { conform, isLenient } from '../schema/conform';
import { keyRules, type KeyRule } from '../schema/keys';
import { validateAgainst } from '../schema/validate';
import { formatJson } from '../value/json';
import {
  asMap,
  EMPTY_MAP,
  equals,
  isList,
  isMap,
  reveal,
  unwrapSecret,
  withEntry,
  without,
  type Value,
  type ValueMap,
} from '../value/value';
import type { Instance } from './document';
import { DiagnosticCollector } from './evaluate-at';
import { evaluateProperties, isEnabled, type ExpandedInstance } from './expand';
import { errorAt, within } from './origin';

/** The desired properties of one instance. */
export interface Claim<Owner> {
  readonly owner: Owner;
  readonly properties: ValueMap;
}

export interface Conflict<Owner> {
  readonly first: Owner;
  readonly second: Owner;
  readonly property: string;
}

/** The first value that a claim gave a property, for one part of a thing. */
interface Wanted<Owner> {
  readonly owner: Owner;
  readonly part: string;
  readonly property: string;
  readonly value: Value;
}

/** Sorts keys at every depth, so that equal values serialise to the same text. */
function canonical(value: Value): Value {
  const content = unwrapSecret(value);
  if (isList(content)) return content.map(canonical);
  if (!isMap(content)) return content;
  return new Map([...content].sort(([a], [b]) => (a < b ? -1 : 1)).map(([key, item]) => [key, canonical(item)]));
}

/** The values that an instance has for a key: the one it gives, or else those that its other properties imply. */
function valuesOf({ name, ignoresCase, defaults }: KeyRule, properties: ValueMap): Value[] {
  const given = properties.get(name);
  if (given === undefined) {
    return defaults.filter(({ when }) => validateAgainst(when, properties).length === 0).map(({ value }) => value);
  }
  const value = reveal(given);
  return [ignoresCase && typeof value === 'string' ? value.toLowerCase() : value];
}

/** A text for each thing that the instance stands for. Most stand for one, and one without keys for none. */
function identitiesOf(properties: ValueMap, keys: readonly KeyRule[]): string[] {
  let identities: Value[] = [keys.length > 0 ? EMPTY_MAP : reveal(properties.get('_keys') ?? null)];
  for (const key of keys) {
    const values = valuesOf(key, properties);
    if (values.length === 0) continue;
    identities = identities.flatMap((identity) => values.map((value) => withEntry(asMap(identity), key.name, value)));
  }
  return identities.filter((it) => isMap(it) && it.size > 0).map((identity) => formatJson(canonical(identity)));
}

/** A text for the part of its thing that the instance is about, such as one value of a list. Empty for the whole. */
function partOf(properties: ValueMap, rules: readonly KeyRule[]): string {
  const naming = rules.filter(({ partWhen }) => partWhen && validateAgainst(partWhen, properties).length === 0);
  const values = naming.flatMap(({ name }) => reveal(properties.get(name) ?? []));
  return values.length === 0 ? '' : formatJson(canonical(values));
}

/**
 * Finds the claims that have the same keys as an earlier claim but another value for a property. All are of one type.
 */
export function conflictsAmong<Owner>(claims: readonly Claim<Owner>[], rules: readonly KeyRule[]): Conflict<Owner>[] {
  const wantedByIdentity = new Map<string, Wanted<Owner>[]>();
  const keys = rules.filter(({ partWhen }) => !partWhen);
  const keyNames = keys.map(({ name }) => name);
  return claims.flatMap(({ owner, properties }) => {
    const conflicts: Conflict<Owner>[] = [];
    const part = partOf(properties, rules);
    for (const identity of identitiesOf(properties, keys)) {
      const wanted = wantedByIdentity.get(identity) ?? [];
      wantedByIdentity.set(identity, wanted);
      for (const [property, value] of new Map<string, Value>([['_exist', true], ...without(properties, ...keyNames)])) {
        const earlier = wanted.filter((it) => it.property === property && (it.part === part || !it.part || !part));
        const other = earlier.find((it) => !equals(it.value, value));
        if (other) conflicts.push({ first: other.owner, second: owner, property });
        else if (!earlier.some((it) => it.part === part)) wanted.push({ owner, part, property, value });
      }
    }
    return conflicts.slice(0, 1);
  });
}

/** The desired properties that are known before the run. Omits instances that are skipped or need another's result. */
export async function claimsOf(instances: readonly ExpandedInstance[]): Promise<Claim<ExpandedInstance>[]> {
  const ignored = new DiagnosticCollector();
  const claims: Claim<ExpandedInstance>[] = [];
  for (const expanded of instances) {
    const properties = await ignored.attempt(async () =>
      (await isEnabled(expanded, expanded.scope)) ? evaluateProperties(expanded, expanded.scope) : undefined,
    );
    if (properties) claims.push({ owner: expanded, properties });
  }
  return claims;
}

/** Under a lenient schema, `port: '80'` and `Port: 80` ask for the same. */
export const conformed = <Owner>(
  claims: readonly Claim<Owner>[],
  schema: ValueMap | undefined,
): readonly Claim<Owner>[] =>
  isLenient(schema)
    ? claims.map((claim) => ({ ...claim, properties: asMap(conform(schema, claim.properties)) }))
    : claims;

function conflictDiagnostic({ first, second, property }: Conflict<ExpandedInstance>): Diagnostic {
  const { origin, type } = second.instance;
  const message = `'${first.name}' and '${second.name}' are in conflict: they manage the same ${type}, with different values for '${property}'.`;
  return errorAt(within(origin, 'properties', property), 'key-conflict', message, 'Merge them, or make them agree.');
}

/** `schemaOf` is called only for types with several instances. */
export async function findConflicts(
  instances: readonly ExpandedInstance[],
  schemaOf: (instance: Instance) => Promise<ValueMap | undefined>,
): Promise<Diagnostic[]> {
  const byType = new Map<string, ExpandedInstance[]>();
  for (const expanded of instances) {
    const type = expanded.instance.type.toLowerCase();
    byType
      .set(type, byType.get(type) ?? [])
      .get(type)
      ?.push(expanded);
  }
  const collector = new DiagnosticCollector();
  for (const ofType of byType.values()) {
    const [first, second] = ofType;
    if (!first || !second) continue;
    const schema = await schemaOf(first.instance);
    const keys = schema ? keyRules(schema) : [];
    const keyed = ofType.filter(({ instance }) => keys.length > 0 || instance.properties?.has('_keys'));
    for (const conflict of conflictsAmong(conformed(await claimsOf(keyed), schema), keys))
      collector.add(conflictDiagnostic(conflict));
  }
  return collector.diagnostics;
}
