import { z } from 'zod';
import { anyObject, looseModel, strictModel } from '../value/model';
import { SECURITY_CONTEXTS } from './command';
import { commandShape } from './command-model';
import { identityKeys, programKeys, withFormerNames } from './common-keys';

export const RESOURCE_KINDS = ['resource', 'adapter', 'group', 'importer', 'exporter'] as const;
export type ResourceKind = (typeof RESOURCE_KINDS)[number];

const PLACEHOLDERS = [
  'jsonInputArg',
  'resourceTypeArg',
  'resourceVersionArg',
  'resourcePathArg',
  'adaptedContentArg',
] as const;

const input = z
  .enum(['stdin', 'env'])
  .optional()
  .describe('How the input arrives: as JSON on stdin, or as one environment variable for each property.');
const requireSecurityContext = z
  .enum(SECURITY_CONTEXTS)
  .optional()
  .describe('Whether the operation must run as root or Administrator (elevated), or must not (restricted).');
const returns = z.enum(['state', 'stateAndDiff']).optional();
const returnKey = {
  return: returns.describe('What is printed: the state, or the state and on a second line the names that differ.'),
};

const helperKeys = { ...commandShape(...PLACEHOLDERS), input };
const readingKeys = { ...helperKeys, requireSecurityContext };
const changingKeys = { ...commandShape(...PLACEHOLDERS, 'whatIfArg'), input, requireSecurityContext };

const schemaSourceModel = z.union(
  [
    looseModel({ embedded: anyObject.describe('The JSON Schema itself.') }),
    looseModel({
      command: looseModel(commandShape('resourceTypeArg', 'resourceVersionArg')).describe('Prints the JSON Schema.'),
    }),
  ],
  "must have a JSON Schema under 'embedded', or under 'command' an executable that prints one",
);
export type SchemaSource = z.output<typeof schemaSourceModel>;

const setModel = looseModel({
  ...changingKeys,
  ...returnKey,
  whatIfReturns: returns.describe("Takes the place of 'return' during a preview."),
  implementsPretest: z.boolean().optional().describe('The resource tests before it changes, so the engine need not.'),
  handlesExist: z.boolean().optional().describe('The operation itself removes an instance with _exist: false.'),
});
export type SetOperation = z.output<typeof setModel>;

const testModel = looseModel({ ...readingKeys, ...returnKey });

const exportModel = looseModel({
  ...readingKeys,
  schema: schemaSourceModel.optional().describe("The schema of the filter, where it is not the resource's own."),
  supportsFiltering: z.boolean().optional().describe('With false, the resource gets no input and the engine filters.'),
});

const adapterModel = withFormerNames(
  { config: 'inputKind' },
  looseModel({
    list: looseModel(commandShape()).optional().describe('Prints the resources that the adapter offers, one a line.'),
    inputKind: z
      .enum(['single', 'full', 'sequence'])
      .describe(
        "What the adapter is sent: one instance's properties, or a list of instances with or without metadata.",
      ),
  }),
);

export const resourceManifestModel = withFormerNames(
  { manifestVersion: '$schema', provider: 'adapter' },
  strictModel({
    ...identityKeys,
    kind: z
      .enum(RESOURCE_KINDS)
      .optional()
      .describe("By default 'adapter' if there is an adapter key, else 'resource'."),
    ...programKeys,
    get: looseModel(readingKeys).optional().describe('Prints the actual state of an instance.'),
    set: setModel.optional().describe('Brings an instance to its desired state.'),
    whatIf: setModel.optional().describe("Says what set would do. Deprecated: give set's args a whatIfArg."),
    test: testModel.optional().describe('Compares an instance with its desired state. Without it, the engine does.'),
    delete: looseModel(changingKeys).optional().describe('Removes an instance.'),
    export: exportModel.optional().describe('Prints every instance, one a line.'),
    validate: looseModel(helperKeys).optional().describe('Judges input in place of the schema.'),
    resolve: looseModel(helperKeys).optional().describe('Prints the document that an importer stands for.'),
    schema: schemaSourceModel.optional().describe("The JSON Schema of an instance's properties."),
    adapter: adapterModel.optional().describe('Makes this an adapter, which runs resources of another technology.'),
  }),
).describe('Tells the engine how to run a resource.');
export type ResourceManifest = z.output<typeof resourceManifestModel>;
