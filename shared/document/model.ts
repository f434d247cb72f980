import { z } from 'zod';
import { PARAMETER_TYPES } from '../expression/scope';
import { SECURITY_CONTEXTS } from '../manifest/command';
import { TYPE_NAME } from '../manifest/type-name';
import { anyObject, anyValue, byName, exactlyOneOf, looseModel, strictModel } from '../value/model';

/** The case-insensitive enums, each with all its accepted spellings. */
export const caseInsensitiveEnums = z.registry<{ spellings: string[] }>();

/** A case-insensitive enum, with optional aliases. */
function caseInsensitiveEnum<const Words extends readonly [string, ...string[]]>(
  words: Words,
  aliases: Record<string, Words[number]> = {},
) {
  const spellings = new Map([
    ...words.map((known) => [known.toLowerCase(), known] as const),
    ...Object.entries(aliases),
  ]);
  return z.preprocess(
    (input) => (typeof input === 'string' ? (spellings.get(input.toLowerCase()) ?? input) : input),
    z.enum(words).register(caseInsensitiveEnums, { spellings: [...spellings.keys()] }),
  );
}

const typeName = z.string().regex(TYPE_NAME, "must be a type name such as 'Owner.Area/Name'");
const valueType = caseInsensitiveEnum(PARAMETER_TYPES, { boolean: 'bool', integer: 'int' });
const integerOrExpression = z.union([z.bigint(), z.string()], {
  error: (issue) => (issue.input === undefined ? undefined : 'must be an integer, or an expression that gives one'),
});
const notes = anyObject.describe('Anything that you want to note. It is never evaluated.').optional();
const condition = z.string().optional();

export const securityContextModel = caseInsensitiveEnum(SECURITY_CONTEXTS);

export const parameterModel = strictModel({
  type: valueType.describe('The kind of value. A secureString or secureObject is never shown.'),
  defaultValue: anyValue
    .refine((value) => value !== null)
    .optional()
    .describe('Used when no value is supplied. It may hold expressions.'),
  allowedValues: z.array(anyValue).optional().describe('The only values that are accepted.'),
  minValue: z.bigint().optional().describe('The smallest integer that is accepted.'),
  maxValue: z.bigint().optional().describe('The largest integer that is accepted.'),
  minLength: z.bigint().optional().describe('The fewest items of an array, or UTF-8 bytes of a string.'),
  maxLength: z.bigint().optional().describe('The most items of an array, or UTF-8 bytes of a string.'),
  description: z.string().optional().describe('What the parameter is for.'),
  metadata: notes,
});
export type Parameter = z.output<typeof parameterModel>;

export const copyModel = strictModel({
  name: z.string().describe('The name of the loop, for copyIndex().'),
  count: integerOrExpression.describe('How many members the loop has.'),
  mode: z.enum(['parallel', 'serial']).optional().describe('With serial, each batch waits for the one before it.'),
  batchSize: integerOrExpression
    .optional()
    .describe('How many members a batch of a serial loop has. The default is 1.'),
});
export type Copy = z.output<typeof copyModel>;

export const instanceModel = strictModel({
  name: z.string().optional().describe('Tells the instance from others of its type. It may be an expression.'),
  type: typeName.describe('The type of the resource that manages it.'),
  requireVersion: z.string().optional().describe("The versions of the resource that may be used, such as '^1.2'."),
  apiVersion: z.string().optional().meta({ description: 'The old name of requireVersion.', deprecated: true }),
  condition: condition.describe('An expression. The instance is skipped unless it gives true.'),
  copy: copyModel.optional().describe('Makes a loop of the instance.'),
  dependsOn: z.array(z.string()).optional().describe('The instances that come first, by name or by resourceId().'),
  directives: looseModel({
    securityContext: securityContextModel.optional().describe('Whether the instance must run elevated, or must not.'),
    requireAdapter: typeName.optional().describe('The adapter to go through.'),
  })
    .optional()
    .describe('How the engine runs the instance.'),
  metadata: notes,
  properties: anyObject.describe('The desired state, as the resource type defines it.').optional(),
  resources: z
    .array(anyValue)
    .optional()
    .meta({ description: "Ignored: a group's instances go under its properties.", deprecated: true }),
  executionInformation: anyObject.describe('Written by export, and ignored.').optional(),
});
export type InstanceFields = z.output<typeof instanceModel>;

export const outputModel = strictModel({
  type: valueType.describe('The kind of value. A secure output is left out of the results.'),
  value: z.string().optional().describe('Text or an expression, evaluated after the last instance.'),
  copy: strictModel({
    count: integerOrExpression.describe('How many items the array has.'),
    input: anyValue.describe('Evaluated for each item, with copyIndex() set.'),
  })
    .optional()
    .describe('Builds an array, in place of value.'),
  condition: condition.describe('An expression. The output is left out unless it gives true.'),
})
  .refine(({ value, copy }) => (value === undefined) !== (copy === undefined), "must have either 'value' or 'copy'")
  .refine(({ type, copy }) => !copy || type === 'array', {
    path: ['type'],
    error: "must be 'array' in an output with 'copy'",
  })
  .meta(exactlyOneOf('value', 'copy'));
export type Output = z.output<typeof outputModel>;

const functionGroupModel = looseModel({
  namespace: z.string().describe('The part before the dot in a call.'),
  members: byName(
    looseModel({
      parameters: z
        .array(looseModel({ name: z.string(), type: valueType }))
        .optional()
        .describe('Read in the body with parameters().'),
      output: looseModel({ type: valueType, value: z.string().describe('The body.') }).describe('What a call gives.'),
    }),
  ).describe('The functions, by name.'),
});
export type FunctionGroup = z.output<typeof functionGroupModel>;

const directivesModel = looseModel({
  securityContext: securityContextModel.optional().describe('Whether the document must run elevated, or must not.'),
  version: z.string().optional().describe("The DSC versions that can run the document, such as '>=3.1.0, <4.0.0'."),
  resourceDiscovery: z
    .enum(['preDeployment', 'duringDeployment'])
    .optional()
    .describe("With duringDeployment, a type is looked up at its instance's turn, so an earlier one may install it."),
  assumeUnchanged: z
    .boolean()
    .optional()
    .describe('Makes stateChanged() false in a get, a test or an export, where it is otherwise an error.'),
});
export type Directives = z.output<typeof directivesModel>;

export const documentModel = strictModel({
  $schema: z.string().describe('The address of the schema that the document follows. It is never fetched.'),
  contentVersion: z.string().optional().describe('Your own version of the document.'),
  metadata: notes,
  directives: directivesModel.optional().describe('How the engine runs the document.'),
  parameters: byName(parameterModel).optional().describe('Values that are supplied for a run, by name.'),
  variables: anyObject.describe('Values that are worked out once, by name.').optional(),
  functions: z.array(functionGroupModel).optional().describe('Your own functions, by namespace.'),
  resources: z.array(instanceModel).describe('The instances: the things to manage.'),
  outputs: byName(outputModel).optional().describe('Values to report after a run, by name.'),
  executionInformation: anyObject.describe('Written by export, and ignored.').optional(),
}).meta({ title: 'Configuration document', description: 'The desired state of a machine.' });
