import { isList, isMap, mapEntries, markSecret, type Value, type ValueMap } from '../value/value';
import { isLenient } from './conform';
import { facetsAt, facetsOfChild, isMarked } from './walk';

export const SENSITIVE = 'x-sensitive';

const mentionsByRoot = new WeakMap<ValueMap, boolean>();

const mentionsSensitive = (node: Value): boolean =>
  isMap(node)
    ? node.has(SENSITIVE) || [...node.values()].some(mentionsSensitive)
    : isList(node) && node.some(mentionsSensitive);

/** Marks as a secret each part of the value that has `x-sensitive` in the schema. */
export function markSensitive(schema: ValueMap, value: Value): Value {
  // Most schemas mark nothing, and every input and state comes through here.
  const marksAny = mentionsByRoot.get(schema) ?? mentionsSensitive(schema);
  mentionsByRoot.set(schema, marksAny);

  const walk = (part: Value, facets: readonly ValueMap[]): Value => {
    if (facets.length === 0) return part;
    const child = (item: Value, step: string | number): Value => {
      // A PowerShell class reports null for a secret that it was never given.
      if (item === null && isLenient(schema)) return item;
      const inner = facetsOfChild(schema, facets, step);
      return isMarked(inner, SENSITIVE) ? markSecret(item) : walk(item, inner);
    };
    return isMap(part) ? mapEntries(part, child) : isList(part) ? part.map(child) : part;
  };
  return marksAny ? walk(value, facetsAt(schema, [])) : value;
}
