import { z } from 'zod';
import { caseInsensitiveEnums } from '../document/model';
import { mapSchemas } from '../schema/subschemas';
import { requiredNames } from '../schema/walk';
import { jsonSchemaOptions } from '../value/model';
import { toMap } from '../value/plain';
import {
  asMap,
  EMPTY_MAP,
  isList,
  isMap,
  mapEntries,
  valueAt,
  withEntry,
  without,
  type Value,
  type ValueMap,
} from '../value/value';
import { PUBLISHED_MODELS, SCHEMA_NAMES } from './published';

/** Schemas by name. They refer to each other by `$id`. */
export type SchemaSet = ReadonlyMap<string, ValueMap>;

/** The schemas are not served from anywhere, so an `$id` is a name and not an address. */
export const ID_PREFIX = 'urn:dsc-console:schema:v1:';

export const extended = (schema: Value | undefined, keywords: object): ValueMap =>
  new Map([...asMap(schema), ...toMap(keywords)]);

export const withProperties = (schema: ValueMap, properties: object): ValueMap =>
  withEntry(schema, 'properties', extended(schema.get('properties'), properties));

const inAnyCase = (word: string): string => word.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);

/** Describes case-insensitive enums by a pattern, and keeps the `enum` too so that editors can complete it. */
const OPTIONS = jsonSchemaOptions(({ zodSchema, jsonSchema }) => {
  const spellings = caseInsensitiveEnums.get(zodSchema)?.spellings;
  if (!spellings || !jsonSchema.enum) return;
  jsonSchema.anyOf = [
    { enum: jsonSchema.enum },
    { type: 'string', pattern: `^(${spellings.map(inAnyCase).join('|')})$` },
  ];
  delete jsonSchema.enum;
  delete jsonSchema.type;
});

function orNull(schema: ValueMap): ValueMap {
  const [$ref, anyOf, type, listed] = ['$ref', 'anyOf', 'type', 'enum'].map((keyword) => schema.get(keyword));
  if ($ref !== undefined) return extended(without(schema, '$ref'), { anyOf: [{ $ref }, { type: 'null' }] });
  if (isList(anyOf)) return extended(schema, { anyOf: [...anyOf, { type: 'null' }] });
  if (type === undefined) return schema;
  const types = new Set([...(isList(type) ? type : [type]), 'null']);
  return extended(schema, { type: [...types], enum: isList(listed) ? [...listed, null] : undefined });
}

/** The engine takes a null for an optional key as if the key were left out. */
function withNulls(schema: ValueMap): ValueMap {
  const properties = schema.get('properties');
  if (!isMap(properties)) return schema;
  const required = requiredNames([schema]);
  const widened = mapEntries(properties, (each, name) =>
    isMap(each) && !required.includes(name) ? orNull(each) : each,
  );
  return withEntry(schema, 'properties', widened);
}

/** Bicep writes `resources` as an object, puts the version in the type, and adds keys of its own. */
function withBicepDialect(document: ValueMap, instance: ValueMap): ValueMap {
  const ignored = { description: 'Written by Bicep, and ignored.', deprecated: true };
  const compiled = withProperties(without(instance, '$id', '$schema'), {
    type: { description: 'The type, and after @ its version.', type: 'string', pattern: '^\\w+(\\.\\w+)*/\\w+(@.+)?$' },
    import: ignored,
    extension: ignored,
  });
  const resources = extended(valueAt(document, ['properties', 'resources']), {
    type: ['array', 'object'],
    additionalProperties: compiled,
  });
  return extended(
    withProperties(document, { resources, languageVersion: ignored, imports: ignored, extensions: ignored }),
    {
      if: { anyOf: [{ required: ['languageVersion'] }, { required: ['imports'] }] },
      else: { properties: { resources: { type: 'array' }, extensions: false } },
    },
  );
}

/** Every published schema, widened beyond the bare models to accept all that the engine's readers accept. */
export function canonicalSchemas(): SchemaSet {
  const registry = z.registry<{ id: string }>();
  for (const id of SCHEMA_NAMES) registry.add(PUBLISHED_MODELS[id], { id });
  const { schemas } = z.toJSONSchema(registry, { ...OPTIONS, uri: (name) => ID_PREFIX + name });
  const set = new Map(Object.entries(schemas).map(([name, schema]) => [name, mapSchemas(toMap(schema), withNulls)]));
  const [document = EMPTY_MAP, instance = EMPTY_MAP] = [set.get('configuration'), set.get('resource')];
  return set.set('configuration', withBicepDialect(document, instance));
}
