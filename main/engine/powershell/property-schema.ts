// What class resources and MOF schemas have in common: the JSON Schema of a property, and of a whole resource.
import { conform, LENIENT } from '#shared/schema/conform';
import { SENSITIVE } from '#shared/schema/sensitive';
import { toMap } from '#shared/value/plain';
import { isList, type Value, type ValueMap } from '#shared/value/value';

export type Schema = Readonly<Record<string, unknown>>;

export interface Property {
  readonly name: string;
  readonly schema: Schema;
  readonly isKey?: boolean;
  readonly isRequired?: boolean;
  readonly isReadOnly?: boolean;
}

const integer = (bits: number, isSigned: boolean): Schema => {
  const minimum = isSigned ? -(2n ** BigInt(bits - 1)) : 0n;
  // The limits of the wider types are of no help in a form.
  return {
    type: 'integer',
    minimum: isSigned && bits >= 32 ? undefined : minimum,
    maximum: bits >= 32 ? undefined : minimum + 2n ** BigInt(bits) - 1n,
  };
};

export const CREDENTIAL: Schema = {
  type: 'object',
  properties: { UserName: { type: 'string' }, Password: { type: 'string', [SENSITIVE]: true } },
  required: ['UserName', 'Password'],
};

/** By the name of a .NET or a MOF type, in lower case and without its namespace. */
const SIMPLE_TYPES: readonly (readonly [names: string, schema: Schema])[] = [
  ['string char char16 datetime timespan guid version uri', { type: 'string' }],
  ['bool boolean switch switchparameter', { type: 'boolean' }],
  ['byte uint8', integer(8, false)],
  ['sbyte sint8', integer(8, true)],
  ['uint16 ushort', integer(16, false)],
  ['int16 short sint16', integer(16, true)],
  ['uint32 uint uint64 ulong', integer(32, false)],
  ['int int32 long int64 sint32 sint64', integer(32, true)],
  ['double single float decimal real32 real64', { type: 'number' }],
  ['hashtable idictionary ordered ordereddictionary', { type: 'object' }],
  ['array arraylist', { type: 'array' }],
  ['securestring', { type: 'string', [SENSITIVE]: true }],
  ['pscredential', CREDENTIAL],
];

export const schemaOfSimpleType = (name: string): Schema | undefined =>
  SIMPLE_TYPES.find(([names]) => names.split(' ').includes(name.toLowerCase()))?.[1];

/** Adds keywords to the schema of a value, or to that of its items if it is an array. */
export const withItemKeywords = (schema: Schema, keywords: Schema): Schema =>
  schema.type === 'array'
    ? { ...schema, items: { ...(schema.items as Schema | undefined), ...keywords } }
    : { ...schema, ...keywords };

const itemOf = (schema: Schema): Schema =>
  schema.type === 'array' ? ((schema.items as Schema | undefined) ?? {}) : schema;

const JS_TYPES: Partial<Record<string, readonly string[]>> = {
  string: ['string'],
  boolean: ['boolean'],
  integer: ['bigint'],
  number: ['bigint', 'number'],
};

/** A constant of the source in the type and spelling of the schema, or nothing if it does not fit. */
export function asValueOf(schema: Schema, constant: Value): Value | undefined {
  const value = conform(toMap(schema), constant);
  const { type, enum: allowed } = itemOf(schema);
  const fits = (item: Value): boolean =>
    Array.isArray(allowed) ? allowed.includes(item) : (JS_TYPES[String(type)]?.includes(typeof item) ?? true);
  return (schema.type === 'array' && isList(value) ? value : [value]).every(fits) ? value : undefined;
}

/** Limits a value, or the items of an array. A list that cannot be read in full is left out: it would refuse too much. */
export function withAllowedValues(schema: Schema, constants: readonly Value[]): Schema {
  const allowed = constants.map((constant) => asValueOf(itemOf(schema), constant));
  const isKnown = allowed.length > 0 && !allowed.includes(undefined);
  return isKnown ? withItemKeywords(schema, { enum: [...new Set(allowed)] }) : schema;
}

/** @param isComplete Otherwise it has further properties that could not be read. */
export function objectSchema(properties: readonly Property[], isComplete = true): Schema {
  const required = properties.filter(({ isRequired }) => isRequired).map(({ name }) => name);
  const schemaOf = ({ schema, isKey, isReadOnly }: Property): Schema => ({
    ...schema,
    ...(isKey && { 'x-keyProperty': true, 'x-keyIgnoresCase': true }),
    ...(isReadOnly && { readOnly: true }),
  });
  return {
    type: 'object',
    properties: new Map(properties.map((property) => [property.name, toMap(schemaOf(property))])),
    required: required.length > 0 ? required : undefined,
    additionalProperties: isComplete ? false : undefined,
  };
}

export const resourceSchema = (type: string, description: string | undefined, object: Schema): ValueMap =>
  toMap({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: type,
    description,
    ...object,
    [LENIENT]: true,
  });
