import { asLiteral } from '../expression/literal';
import { describeProperties, type PropertyDescription } from '../schema/properties';
import { equals, isMap, mapEntries, type Value, type ValueMap } from '../value/value';

/** Metadata in a state that is not valid as input. */
const ANNOTATIONS = new Set(['_name', '_metadata', '_securityContext', '_inDesiredState', '_restartRequired']);

const tables = new WeakMap<ValueMap, readonly PropertyDescription[]>();

/** The schema's top-level properties. Cached, because a type may have thousands of states. */
export function propertiesIn(schema: ValueMap | undefined): readonly PropertyDescription[] {
  if (!schema) return [];
  const table = tables.get(schema) ?? describeProperties(schema);
  tables.set(schema, table);
  return table;
}

type IsNoise = (value: Value, property: PropertyDescription) => boolean;

/** Arrays are not filtered: items are compared whole, so an item that lost a property would no longer match. */
function filtered(state: ValueMap, properties: readonly PropertyDescription[], isNoise: IsNoise): ValueMap {
  const kept = new Map<string, Value>();
  for (const [name, value] of state) {
    const property = properties.find((each) => each.name === name);
    if (property && !property.required && isNoise(value, property)) continue;
    kept.set(name, property && isMap(value) ? filtered(value, property.children, isNoise) : value);
  }
  return kept;
}

/** Turns a state into input for its type, by removing read-only properties and annotations. */
export function settableProperties(state: ValueMap, schema: ValueMap | undefined): ValueMap {
  const bare = new Map([...state].filter(([name]) => !ANNOTATIONS.has(name)));
  return filtered(bare, propertiesIn(schema), (_value, { readOnly, key }) => readOnly && !key);
}

/**
 * Removes properties that have their default value. That suits an exported document, but not one that must restore a
 * state: most types leave an omitted property unchanged.
 */
export function withoutDefaults(properties: ValueMap, schema: ValueMap | undefined): ValueMap {
  const explicit = new Map([...properties].filter(([name, value]) => name !== '_exist' || value !== true));
  return filtered(explicit, propertiesIn(schema), (value, property) => equals(value, property.default ?? null));
}

/** The `properties` of an instance that asks for exactly this state. */
export const desiredProperties = (state: ValueMap, schema: ValueMap | undefined): ValueMap =>
  mapEntries(settableProperties(state, schema), asLiteral);
