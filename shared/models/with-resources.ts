import type { KnownType } from '../language/analysis/known-type';
import { dialectOf } from '../schema/dialect';
import { unicodePattern } from '../schema/pattern';
import { referredTo } from '../schema/references';
import { mapSubschemas } from '../schema/subschemas';
import { toMap } from '../value/plain';
import { EMPTY_MAP, isList, isMap, valueAt, without, type Value, type ValueMap } from '../value/value';
import { extended, ID_PREFIX, withProperties, type SchemaSet } from './canonical';

const DIALECT = 'https://json-schema.org/draft/2020-12/schema';
const EXPRESSION = toMap({ type: 'string', pattern: '^\\[[\\s\\S]*\\]$' });

/** Annotation keywords. They must stay outside `anyOf` for an editor to show them. */
const ANNOTATIONS = ['title', 'description', 'default', 'examples', 'deprecated', 'readOnly', 'writeOnly'];
const HOLDS_A_VALUE = ['properties', 'patternProperties', 'additionalProperties', 'items', 'prefixItems'];
/** These keywords cannot be checked while a value is an expression, or have no equivalent in 2020-12. */
const DROPPED = ['not', 'additionalItems', 'dependencies'];

function orExpression(schema: ValueMap): ValueMap {
  const rules = without(schema, ...ANNOTATIONS);
  return rules.size === 0 ? schema : extended(without(schema, ...rules.keys()), { anyOf: [rules, EXPRESSION] });
}

/** Converts a keyword to draft 2020-12. Returns `undefined` if its value would make the whole schema invalid. */
function modernised(keyword: string, value: Value): [string, Value] | undefined {
  if (keyword === 'items' && isList(value)) return ['prefixItems', value];
  if (keyword === 'required' && !isList(value)) return undefined;
  if (keyword.startsWith('exclusiveM') && typeof value === 'boolean') return undefined;
  if (keyword !== 'pattern') return [keyword, value];
  const pattern = typeof value === 'string' ? unicodePattern(value) : undefined;
  return pattern === undefined ? undefined : [keyword, pattern];
}

/** Adapts a resource's schema for documents, where any value may be an expression. Each `$ref` target gets a name. */
function documentSchemasOf(name: string, root: ValueMap): [string, ValueMap][] {
  const { keywords } = dialectOf(root);
  const names = new Map([[root, name]]);
  const nameOf = (target: ValueMap): string => {
    if (!names.has(target)) names.set(target, `${name}-${names.size}`);
    return names.get(target) ?? name;
  };
  const convert = (node: ValueMap, isCondition: boolean): ValueMap => {
    const kept = [...node].flatMap(([keyword, value]) => {
      const isKnown = (Object.hasOwn(keywords, keyword) || ANNOTATIONS.includes(keyword)) && !DROPPED.includes(keyword);
      const entry = isKnown ? modernised(keyword, value) : undefined;
      // An expression matches every branch, so `oneOf` would refuse it.
      return entry ? [keyword === 'oneOf' && !node.has('anyOf') ? (['anyOf', value] as const) : entry] : [];
    });
    const converted = mapSubschemas(new Map(kept), (inner, keyword) => {
      const schema = convert(inner, isCondition || keyword === 'if');
      return HOLDS_A_VALUE.includes(keyword) && !isCondition ? orExpression(schema) : schema;
    });
    const target = referredTo(root, node);
    if (!isMap(target)) return converted;
    return extended(converted, {
      $ref: ID_PREFIX + nameOf(target),
      description: node.get('description') ?? target.get('description'),
    });
  };
  // The map grows during iteration, as references are found.
  return Array.from(names, ([node, each]) => [
    each,
    new Map([...toMap({ $schema: DIALECT, $id: ID_PREFIX + each }), ...convert(node, false)]),
  ]);
}

/** Adds a schema for each resource type to the set, and makes the instance schema select it by `type`. */
export function withResources(set: SchemaSet, types: readonly KnownType[]): SchemaSet {
  const described = types.flatMap(({ entry: { type }, schema }) =>
    schema ? { type, schema, name: `type.${type.replace('/', '.')}` } : [],
  );
  const allOf = described.map(({ type, name }) => ({
    if: { required: ['type'], properties: { type: { const: type } } },
    then: { properties: { properties: { anyOf: [{ $ref: ID_PREFIX + name }, { type: 'null' }] } } },
  }));
  const instance = set.get('resource') ?? EMPTY_MAP;
  const type = extended(valueAt(instance, ['properties', 'type']), { examples: types.map(({ entry }) => entry.type) });
  return new Map([
    ...set,
    ['resource', extended(withProperties(instance, { type }), { allOf: allOf.length > 0 ? allOf : undefined })],
    ...described.flatMap(({ name, schema }) => documentSchemasOf(name, schema)),
  ]);
}
