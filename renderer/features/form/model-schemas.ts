import { copyModel, outputModel, parameterModel } from '#shared/document/model';
import { PARAMETER_TYPES } from '#shared/expression/scope';
import { SENSITIVE } from '#shared/schema/sensitive';
import { jsonSchemaOf } from '#shared/value/model';
import { toMap } from '#shared/value/plain';
import type { Value, ValueMap } from '#shared/value/value';
import type { z } from 'zod';
import { LITERAL } from '../../ui/schema-form/fields';

// Form schemas for parameters, variables, outputs and loops. Descriptions come from the document's zod models, and the
// types are narrowed here to choose the controls.

type Narrowing = Record<string, object>;

/** Builds a schema with the properties of `narrowing`, in that order. Other properties show as free text. */
function schemaFrom(model: z.ZodType, narrowing: Narrowing): ValueMap {
  const { properties = {}, required } = jsonSchemaOf(model);
  const narrowed = Object.entries(narrowing).map(([name, own]): [string, object] => {
    const declared = properties[name];
    return [name, { description: typeof declared === 'object' ? declared.description : undefined, ...own }];
  });
  return toMap({ type: 'object', required, properties: Object.fromEntries(narrowed) });
}

const literal = (schema: object): object => ({ ...schema, [LITERAL]: true });
const TEXT = { type: 'string' };
const INTEGER = { type: 'integer' };
const TYPE = literal({ enum: PARAMETER_TYPES });

const LENGTHS = { minLength: literal(INTEGER), maxLength: literal(INTEGER) };
const listOf = (items: object): object => literal({ type: 'array', items });

const BY_PARAMETER_TYPE: Record<string, Narrowing> = {
  string: { defaultValue: TEXT, allowedValues: listOf(TEXT), ...LENGTHS },
  securestring: { defaultValue: { ...TEXT, [SENSITIVE]: true }, ...LENGTHS },
  int: {
    defaultValue: INTEGER,
    allowedValues: listOf(INTEGER),
    minValue: literal(INTEGER),
    maxValue: literal(INTEGER),
  },
  bool: { defaultValue: { type: 'boolean' } },
  array: { defaultValue: { type: 'array' }, ...LENGTHS },
  object: { defaultValue: { type: 'object' } },
  secureobject: { defaultValue: { type: 'object', [SENSITIVE]: true } },
};

const parameterSchema = (narrowing: Narrowing): ValueMap =>
  schemaFrom(parameterModel, { type: TYPE, description: literal(TEXT), ...narrowing });

const PARAMETER_SCHEMAS = new Map(Object.entries(BY_PARAMETER_TYPE).map(([type, own]) => [type, parameterSchema(own)]));
const ANY_PARAMETER = parameterSchema({ defaultValue: {} });

/** Only what applies to a parameter of that type. */
export const schemaOfParameter = (type: Value | undefined): ValueMap =>
  (typeof type === 'string' ? PARAMETER_SCHEMAS.get(type.toLowerCase()) : undefined) ?? ANY_PARAMETER;

export const VARIABLE_SCHEMA = toMap({ type: 'object', properties: { value: {} } });

export const OUTPUT_SCHEMA = schemaFrom(outputModel, { type: TYPE, value: TEXT, condition: TEXT });

export const COPY_SCHEMA = schemaFrom(copyModel, {
  name: literal(TEXT),
  count: { ...INTEGER, minimum: 0n },
  mode: literal({ enum: copyModel.out.shape.mode.unwrap().options }),
  batchSize: { ...INTEGER, minimum: 1n },
});
