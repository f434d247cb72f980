import type { Instance } from '../../document/document';
import { within } from '../../document/origin';
import { isTypeName } from '../../manifest/type-name';
import { isList, isMap, valueAt, type Value } from '../../value/value';
import type { KnownType } from './known-type';
import type { TypeIndex } from './type-index';
import type { AnalyzedInstance } from './unit';

const textOf = (item: Value, key: string): string => {
  const value = valueAt(item, [key]);
  return typeof value === 'string' ? value : '';
};

/** Some resources have plain data under `resources`, so for a type that is not installed, guess from the items. */
export function isAdapter({ properties }: Instance, known: KnownType | undefined): boolean {
  if (known) return known.entry.kind === 'adapter';
  const items = properties?.get('resources');
  return isList(items) && items.some((item) => isTypeName(textOf(item, 'type')));
}

/** The instances nested under an adapter. Only the adapter interprets them, so the engine does not expand them. */
export function adaptedInstances(adapter: Instance, types: TypeIndex): AnalyzedInstance[] {
  const items = adapter.properties?.get('resources');
  return (isList(items) ? items : []).flatMap((item, index) => {
    if (!isMap(item)) return [];
    const properties = item.get('properties');
    const instance: Instance = {
      origin: within(adapter.origin, 'properties', 'resources', index),
      name: textOf(item, 'name'),
      type: textOf(item, 'type'),
      properties: isMap(properties) ? properties : undefined,
    };
    return [{ instance, known: types.choose(instance), expansion: [], running: [], adapted: [] }];
  });
}
