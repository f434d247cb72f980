import { z } from 'zod';
import { isMap, type Value, type ValueMap } from './value';

// Building blocks for zod models that read a `Value` as it is. Each converts one level only, so the free-form parts
// (properties, states) come through with their exact integers and key order. They take ordinary data too.

/** A null for an optional key is the same as leaving it out, unless the key's own model gives null a meaning. */
function fieldsOf(input: unknown, shape: z.ZodRawShape): unknown {
  if (!isMap(input)) return input;
  const fields: [string, Value][] = [];
  for (const entry of input) {
    const model = entry[1] === null && Object.hasOwn(shape, entry[0]) ? shape[entry[0]] : undefined;
    if (!model || z.safeParse(model, null).success) fields.push(entry);
  }
  return Object.fromEntries(fields);
}

/** An object with exactly these keys. */
export const strictModel = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.preprocess((input) => fieldsOf(input, shape), z.strictObject(shape));

/** An object with these keys, whose other keys are ignored. */
export const looseModel = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.preprocess((input) => fieldsOf(input, shape), z.object(shape));

/** An object whose keys are names that the author chose. It stays a `Map`, in the author's order. */
export const byName = <Item extends z.ZodType>(item: Item) => z.map(z.string(), item);

/** A JavaScript number, for counts, ids and durations, where 53 bits are plenty. */
export const numeric = <Schema extends z.ZodType<number>>(schema: Schema) =>
  z.preprocess((input) => (typeof input === 'bigint' ? Number(input) : input), schema);

export const anyValue = z.custom<Value>((input) => input !== undefined, 'A value is required.');
export const anyObject = z.custom<ValueMap>(isMap, 'Expected an object.').meta({ type: 'object' });

/** A schema keyword beside `pattern`, with the rule in words. The text follows the property's name in a message. */
export const PATTERN_RULE = 'x-patternRule';

/** Copies the error message of each string pattern from the model into the JSON Schema. */
function explainPatterns(def: z.core.$ZodTypeDef, jsonSchema: z.core.JSONSchema.BaseSchema): void {
  for (const check of def.checks ?? []) {
    const { pattern, error } = check._zod.def as { pattern?: RegExp; error?: () => unknown };
    const node = [jsonSchema, ...(jsonSchema.allOf ?? [])].find((each) => each.pattern === pattern?.source);
    const rule = pattern && error?.();
    if (node && typeof rule === 'string') node[PATTERN_RULE] = rule;
  }
}

type Override = NonNullable<z.core.ToJSONSchemaParams['override']>;

/** The options for `z.toJSONSchema` that describe these blocks. `amend` is then called for each part. */
export function jsonSchemaOptions(amend?: Override) {
  const override: Override = (part) => {
    const { zodSchema, jsonSchema } = part;
    const { def } = zodSchema._zod;
    if (def.type === 'bigint') jsonSchema.type = 'integer';
    if (def.type === 'string') explainPatterns(def, jsonSchema);
    if (def.type === 'map') {
      const { $schema: _dialect, ...item } = z.toJSONSchema(def.valueType, jsonSchemaOptions(amend));
      Object.assign(jsonSchema, { type: 'object', additionalProperties: item });
    }
    amend?.(part);
  };
  return { io: 'input', unrepresentable: 'any', override } as const;
}

const jsonSchemas = new WeakMap<z.ZodType, z.core.JSONSchema.BaseSchema>();

/** The JSON Schema (draft 2020-12) of a model that is built from these blocks. All callers share it. */
export function jsonSchemaOf(model: z.ZodType): Readonly<z.core.JSONSchema.BaseSchema> {
  const schema = jsonSchemas.get(model) ?? z.toJSONSchema(model, jsonSchemaOptions());
  jsonSchemas.set(model, schema);
  return schema;
}

/** For `.meta()`: the JSON Schema equivalent of a refinement that requires exactly one of the keys. */
export const exactlyOneOf = (...keys: string[]) => ({ oneOf: keys.map((key) => ({ required: [key] })) });
