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

/** What an editor shows for a property, which must stay outside any choice of forms. */
const NOTES = ['title', 'description', 'default', 'examples', 'deprecated', 'readOnly', 'writeOnly'];
const HOLDS_A_VALUE = ['properties', 'patternProperties', 'additionalProperties', 'items', 'prefixItems'];
/** These cannot be judged while a value is an expression, or have no like in 2020-12. */
const DROPPED = ['not', 'additionalItems', 'dependencies'];

function orExpression(schema: ValueMap): ValueMap {
  const rules = without(schema, ...NOTES);
  return rules.size === 0 ? schema : extended(without(schema, ...rules.keys()), { anyOf: [rules, EXPRESSION] });
}

/** A keyword as draft 2020-12 has it. Absent for one whose value would make the whole schema invalid. */
function modernised(keyword: string, value: Value): [string, Value] | undefined {
  if (keyword === 'items' && isList(value)) return ['prefixItems', value];
  if (keyword === 'required' && !isList(value)) return undefined;
  if (keyword.startsWith('exclusiveM') && typeof value === 'boolean') return undefined;
  if (keyword !== 'pattern') return [keyword, value];
  const pattern = typeof value === 'string' ? unicodePattern(value) : undefined;
  return pattern === undefined ? undefined : [keyword, pattern];
}

/** A resource's schema as it holds in a document, where any value may be an expression. Each target of a `$ref` gets a name. */
function documentSchemasOf(name: string, root: ValueMap): [string, ValueMap][] {
  const { keywords } = dialectOf(root);
  const names = new Map([[root, name]]);
  const nameOf = (target: ValueMap): string => {
    if (!names.has(target)) names.set(target, `${name}-${names.size}`);
    return names.get(target) ?? name;
  };
  const convert = (node: ValueMap, isCondition: boolean): ValueMap => {
    const kept = [...node].flatMap(([keyword, value]) => {
      const isKnown = (Object.hasOwn(keywords, keyword) || NOTES.includes(keyword)) && !DROPPED.includes(keyword);
      const entry = isKnown ? modernised(keyword, value) : undefined;
      // An expression fits every branch, so "exactly one" would refuse it.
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
  // The map grows while it is walked, as references come to light.
  return Array.from(names, ([node, each]) => [
    each,
    new Map([...toMap({ $schema: DIALECT, $id: ID_PREFIX + each }), ...convert(node, false)]),
  ]);
}

/** The set with the instance's schema taught the properties of each type, and a schema for each type beside the others. */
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
