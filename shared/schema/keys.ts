import { asMap, isList, isMap, type Value, type ValueMap } from '../value/value';
import { facetsAt, facetsOfChild, isMarked, keywordOf, propertyNames } from './walk';

/** The top-level properties that say which thing an instance stands for. */
export function keyProperties(schema: ValueMap): string[] {
  const facets = facetsAt(schema, []);
  return propertyNames(facets).filter((name) => isMarked(facetsOfChild(schema, facets, name), 'x-keyProperty'));
}

/** How a key property tells instances apart. */
export interface KeyRule {
  readonly name: string;
  readonly ignoresCase: boolean;
  /** An instance that omits the key stands for each of these values whose schema its properties fit. */
  readonly defaults: readonly { readonly value: Value; readonly when: ValueMap }[];
  /** If set, the property is no key, but names a part of the thing in instances whose properties fit this schema. */
  readonly partWhen?: ValueMap;
}

export const keyRules = (schema: ValueMap): KeyRule[] =>
  propertyNames(facetsAt(schema, [])).flatMap((name): KeyRule | KeyRule[] => {
    const facets = facetsAt(schema, [name]);
    const partWhen = keywordOf(facets, 'x-partWhen');
    if (isMap(partWhen)) return { name, ignoresCase: false, defaults: [], partWhen };
    if (!isMarked(facets, 'x-keyProperty')) return [];
    const listed = keywordOf(facets, 'x-keyDefault');
    const defaults = (isList(listed) ? listed : [])
      .map(asMap)
      .map((each) => ({ value: each.get('value') ?? null, when: asMap(each.get('when')) }));
    return { name, ignoresCase: isMarked(facets, 'x-keyIgnoresCase'), defaults };
  });

const knownKeys = new WeakMap<ValueMap, readonly string[]>();

/** The properties of an instance that say which thing it stands for: those that its schema marks, or else its `_keys`. */
export function targetOf(schema: ValueMap | undefined, properties: ValueMap): ValueMap {
  const keys = (schema && (knownKeys.get(schema) ?? keyProperties(schema))) ?? [];
  if (schema) knownKeys.set(schema, keys);
  const names = keys.length > 0 ? keys : ['_keys'];
  return new Map([...properties].filter(([name]) => names.includes(name)));
}
