import type { SchemaDraft } from '@cfworker/json-schema';
import type { ValueMap } from '../value/value';

/** The kind of value that a keyword takes. A keyword with any other value is ignored, like an unknown keyword. */
export type KeywordKind =
  | 'schema'
  | 'schemas'
  | 'schemaOrSchemas'
  | 'schemaByName'
  | 'schemaByPattern'
  | 'namesByName'
  | 'namesOrSchemaByName'
  | 'names'
  | 'types'
  | 'pattern'
  | 'number'
  | 'flag'
  | 'values'
  | 'value';

type Keywords = Readonly<Record<string, KeywordKind>>;

const all = (kind: KeywordKind, ...names: string[]): Keywords => Object.fromEntries(names.map((name) => [name, kind]));

// `format` is left out on purpose: it is only an annotation, and is not enforced.
const DRAFT_7: Keywords = {
  type: 'types',
  const: 'value',
  enum: 'values',
  required: 'names',
  pattern: 'pattern',
  uniqueItems: 'flag',
  items: 'schemaOrSchemas',
  properties: 'schemaByName',
  patternProperties: 'schemaByPattern',
  dependencies: 'namesOrSchemaByName',
  ...all('schemas', 'allOf', 'anyOf', 'oneOf'),
  ...all('schema', 'not', 'if', 'then', 'else', 'additionalProperties', 'propertyNames', 'additionalItems', 'contains'),
  ...all('number', 'minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'),
  ...all('number', 'minLength', 'maxLength', 'minItems', 'maxItems', 'minProperties', 'maxProperties'),
};

const DRAFT_2019: Keywords = {
  ...DRAFT_7,
  dependentRequired: 'namesByName',
  dependentSchemas: 'schemaByName',
  ...all('schema', 'unevaluatedProperties', 'unevaluatedItems'),
  ...all('number', 'minContains', 'maxContains'),
};

export interface Dialect {
  readonly draft: SchemaDraft;
  readonly keywords: Keywords;
}

/** The dialect that the schema declares, or else 2020-12. Drafts before 7 are read as 7. */
export function dialectOf(schema: ValueMap): Dialect {
  const declared = schema.get('$schema');
  const uri = typeof declared === 'string' ? declared : '';
  if (/draft-0\d/.test(uri)) return { draft: '7', keywords: DRAFT_7 };
  if (uri.includes('2019-09')) return { draft: '2019-09', keywords: DRAFT_2019 };
  return { draft: '2020-12', keywords: { ...DRAFT_2019, prefixItems: 'schemas' } };
}
