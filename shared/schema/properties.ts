import type { Path, Value, ValueMap } from '../value/value';
import { SENSITIVE } from './sensitive';
import {
  certainFacets,
  facetsAt,
  facetsOfChild,
  isMarked,
  keywordOf,
  listedValues,
  propertyNames,
  requiredNames,
  typesOf,
} from './walk';

/** One row of a property table. */
export interface PropertyDescription {
  readonly name: string;
  /** The type in words: `string`, `integer or null`, `array of string`, `any`. */
  readonly type: string;
  /** The JSON types that the schema names. Empty if any type is allowed. */
  readonly types: readonly string[];
  readonly description?: string;
  readonly required: boolean;
  readonly key: boolean;
  readonly readOnly: boolean;
  readonly writeOnly: boolean;
  readonly sensitive: boolean;
  readonly default?: Value;
  /** Empty when the values are not listed. */
  readonly allowed: readonly Value[];
  /** The properties of an object, or of the items of an array. */
  readonly children: readonly PropertyDescription[];
}

/** Keeps the table small where definitions refer to one another many times over. */
const MAX_DEPTH = 6;

function typeLabel(types: readonly string[], itemTypes: readonly string[]): string {
  const array = itemTypes.length > 0 ? `array of ${itemTypes.join(' or ')}` : 'array';
  return types.map((type) => (type === 'array' ? array : type)).join(' or ') || 'any';
}

/** The properties that are always required. `required` in one of several branches does not count. */
function alwaysRequired(root: ValueMap, facets: readonly ValueMap[]): string[] {
  const shapes = facets.filter((node) => node.has('properties'));
  const soleShape = shapes.length === 1 ? shapes : [];
  return requiredNames(certainFacets(root, [facets[0], ...soleShape]));
}

function rowsOf(
  root: ValueMap,
  facets: readonly ValueMap[],
  outer: readonly (readonly ValueMap[])[],
): PropertyDescription[] {
  const repeats = facets.some((node) => node.has('properties') && outer.some((level) => level.includes(node)));
  if (repeats || outer.length >= MAX_DEPTH) return [];
  const required = alwaysRequired(root, facets);
  return propertyNames(facets).map((name) => {
    const own = facetsOfChild(root, facets, name);
    const items = facetsOfChild(root, own, 0);
    const types = typesOf(own);
    const description = keywordOf(own, 'description') ?? keywordOf(own, 'title');
    return {
      name,
      type: typeLabel(types, typesOf(items)),
      types,
      description: typeof description === 'string' ? description : undefined,
      required: required.includes(name),
      key: isMarked(own, 'x-keyProperty'),
      readOnly: isMarked(own, 'readOnly'),
      writeOnly: isMarked(own, 'writeOnly'),
      sensitive: isMarked(own, SENSITIVE),
      default: keywordOf(own, 'default'),
      allowed: listedValues(own),
      children: rowsOf(root, propertyNames(own).length > 0 ? own : items, [...outer, facets]),
    };
  });
}

/** The properties of the object at a path, in the schema's order, from every branch that may apply. */
export const describeProperties = (schema: ValueMap, path: Path = []): PropertyDescription[] =>
  rowsOf(schema, facetsAt(schema, path), []);
