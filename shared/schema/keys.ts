import type { ValueMap } from '../value/value';
import { facetsAt, facetsOfChild, isMarked, propertyNames } from './walk';

/** The top-level properties that say which thing an instance stands for. */
export function keyProperties(schema: ValueMap): string[] {
  const facets = facetsAt(schema, []);
  return propertyNames(facets).filter((name) => isMarked(facetsOfChild(schema, facets, name), 'x-keyProperty'));
}
