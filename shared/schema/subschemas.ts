import { EMPTY_MAP, isList, isMap, mapEntries, type Value, type ValueMap } from '../value/value';
import { dialectOf } from './dialect';

const KEYWORDS = { ...dialectOf(EMPTY_MAP).keywords, $defs: 'schemaByName' } as const;
const HOLDS = new Map<string, string>(Object.entries(KEYWORDS));

/** Maps the direct subschemas of a schema. Data, such as a `default` or a property's name, is left unchanged. */
export function mapSubschemas(node: ValueMap, change: (inner: ValueMap, keyword: string) => Value): ValueMap {
  return mapEntries(node, (held, keyword) => {
    const one = (value: Value): Value => (isMap(value) ? change(value, keyword) : value);
    const holds = HOLDS.get(keyword) ?? '';
    if (/schemaBy/i.test(holds)) return isMap(held) ? mapEntries(held, one) : held;
    if (!holds.startsWith('schema')) return held;
    return isList(held) ? held.map(one) : one(held);
  });
}

/** Maps every subschema, innermost first, and then the schema itself. */
export const mapSchemas = (node: ValueMap, change: (each: ValueMap) => ValueMap): ValueMap =>
  change(mapSubschemas(node, (inner) => mapSchemas(inner, change)));
