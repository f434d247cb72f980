import { isList, isMap, valueAt, type Value } from '../value/value';
import type { Instance } from './document';
import { within } from './origin';

const textOf = (item: Value, key: string): string => {
  const value = valueAt(item, [key]);
  return typeof value === 'string' ? value : '';
};

/** The items under an adapter's `properties.resources`, as they are written. A missing name or type is empty. */
export function instancesUnder(adapter: Instance): Instance[] {
  const items = adapter.properties?.get('resources');
  return (isList(items) ? items : []).flatMap((item, index) => {
    if (!isMap(item)) return [];
    const properties = item.get('properties');
    return {
      origin: within(adapter.origin, 'properties', 'resources', index),
      name: textOf(item, 'name'),
      type: textOf(item, 'type'),
      properties: isMap(properties) ? properties : undefined,
    };
  });
}
