import type { ValueMap } from '../value/value';
import { facetsAt, facetsOfChild, isMarked, propertyNames } from './walk';

/** The top-level properties that say which thing an instance stands for. */
export function keyProperties(schema: ValueMap): string[] {
  const facets = facetsAt(schema, []);
  return propertyNames(facets).filter((name) => isMarked(facetsOfChild(schema, facets, name), 'x-keyProperty'));
}

const knownKeys = new WeakMap<ValueMap, readonly string[]>();

/** The properties of an instance that say which thing it stands for: those that its schema marks, or else its `_keys`. */
export function targetOf(schema: ValueMap | undefined, properties: ValueMap): ValueMap {
  const keys = (schema && (knownKeys.get(schema) ?? keyProperties(schema))) ?? [];
  if (schema) knownKeys.set(schema, keys);
  const names = keys.length > 0 ? keys : ['_keys'];
  return new Map([...properties].filter(([name]) => names.includes(name)));
}
