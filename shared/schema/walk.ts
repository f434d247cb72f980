import { asMap, isList, isMap, type Path, type Value, type ValueMap } from '../value/value';
import { isLenient, spellingIn } from './conform';
import { unicodePattern } from './pattern';
import { referredTo } from './references';

// Several schemas often describe one value: a schema, its references, and its branches. We call these the value's
// facets, and list the nearest first. Each function takes the `root` that references are resolved in.

const listAt = (node: ValueMap, keyword: string): readonly Value[] => {
  const held = node.get(keyword);
  return isList(held) ? held : [];
};

const entriesAt = (node: ValueMap, keyword: string): [string, Value][] => {
  const held = node.get(keyword);
  return isMap(held) ? [...held] : [];
};

type Nodes = readonly (Value | undefined)[];

function closure(nodes: Nodes, next: (node: ValueMap) => Nodes): ValueMap[] {
  const found = new Set<ValueMap>();
  const visit = (node: Value | undefined): void => {
    if (!isMap(node) || found.has(node)) return;
    found.add(node);
    next(node).forEach(visit);
  };
  nodes.forEach(visit);
  return [...found];
}

/** The facets that always apply: the nodes, their references and `allOf`. */
export const certainFacets = (root: ValueMap, nodes: Nodes): ValueMap[] =>
  closure(nodes, (node) => [referredTo(root, node), ...listAt(node, 'allOf')]);

/** Every facet that may apply, including the branches of `anyOf`, `oneOf`, `if` and `dependentSchemas`. */
export const facetsOf = (root: ValueMap, nodes: Nodes): ValueMap[] =>
  closure(nodes, (node) => [
    referredTo(root, node),
    ...['allOf', 'anyOf', 'oneOf'].flatMap((keyword) => listAt(node, keyword)),
    node.get('then'),
    node.get('else'),
    ...entriesAt(node, 'dependentSchemas').map(([, schema]) => schema),
  ]);

function propertySchemas(node: ValueMap, name: string): Nodes {
  const properties = node.get('properties');
  const declared = isMap(properties) ? properties.get(name) : undefined;
  const matched = entriesAt(node, 'patternProperties')
    .filter(([pattern]) => new RegExp(unicodePattern(pattern) ?? '', 'u').test(name))
    .map(([, schema]) => schema);
  return declared !== undefined || matched.length > 0 ? [declared, ...matched] : [node.get('additionalProperties')];
}

function itemSchema(node: ValueMap, index: number): Value | undefined {
  const items = node.get('items');
  return isList(items) ? (items[index] ?? node.get('additionalItems')) : (listAt(node, 'prefixItems')[index] ?? items);
}

/** What the facets say about one property or item, before any reference or branch is followed. */
export const childSchemas = (facets: readonly ValueMap[], step: string | number): Nodes =>
  facets.flatMap((node) => (typeof step === 'string' ? propertySchemas(node, step) : [itemSchema(node, step)]));

/** The name under which the facets declare a property. Only a lenient schema lets it differ from the written one. */
export const declaredName = (root: ValueMap, facets: readonly ValueMap[], name: string): string =>
  (isLenient(root) ? spellingIn(asMap(keywordOf(facets, 'properties')), name) : undefined) ?? name;

/** The facets of one property or item of a value. */
export const facetsOfChild = (root: ValueMap, facets: readonly ValueMap[], step: string | number): ValueMap[] =>
  facetsOf(root, childSchemas(facets, typeof step === 'string' ? declaredName(root, facets, step) : step));

/** The facets of the value at a path. There are none where the schema says nothing. */
export const facetsAt = (root: ValueMap, path: Path): ValueMap[] =>
  path.reduce((facets, step) => facetsOfChild(root, facets, step), facetsOf(root, [root]));

/** The nearest facet's value for a keyword, such as `default` or `description`. */
export const keywordOf = (facets: readonly ValueMap[], keyword: string): Value | undefined =>
  facets.find((node) => node.has(keyword))?.get(keyword);

export const isMarked = (facets: readonly ValueMap[], keyword: string): boolean =>
  facets.some((node) => node.get(keyword) === true);

/** The property names that any facet declares, in order, except those whose schema is `false`. */
export const propertyNames = (facets: readonly ValueMap[]): string[] => [
  ...new Set(
    facets.flatMap((node) => entriesAt(node, 'properties').flatMap(([name, schema]) => (schema ? [name] : []))),
  ),
];

export const requiredNames = (facets: readonly ValueMap[]): string[] =>
  facets.flatMap((node) => listAt(node, 'required')).filter((name) => typeof name === 'string');

/** The JSON types that the facets name. */
export const typesOf = (facets: readonly ValueMap[]): string[] => [
  ...new Set(facets.flatMap((node) => node.get('type') ?? []).filter((type) => typeof type === 'string')),
];

/** The values that `enum` and `const` list. */
export const listedValues = (facets: readonly ValueMap[]): Value[] => [
  ...new Set(facets.flatMap((node) => (node.has('const') ? [node.get('const') ?? null] : listAt(node, 'enum')))),
];
