import { z } from 'zod';
import { documentModel } from '../document/model';
import { typeNameModel } from '../manifest/type-name';
import { restartModel } from '../run/restart';
import { anyObject, anyValue, looseModel } from '../value/model';

// Models of the results that the command line prints. They exist to publish schemas: the engine never parses results.

const duration = z.string().describe('How long it took, as an ISO 8601 duration.');
const restartRequired = z.array(restartModel).optional().describe('What must restart for the changes to take effect.');
const propertyNames = z.array(z.string());

const runInformation = looseModel({
  duration,
  endDatetime: z.string().describe('When the run ended, in ISO 8601.'),
  executionType: z.enum(['actual', 'whatIf']).describe('Whether it was a preview.'),
  operation: z.enum(['get', 'test', 'set', 'export']).describe('A preview counts as a set.'),
  restartRequired,
  securityContext: z.enum(['elevated', 'restricted']).describe('Whether it ran as root or Administrator.'),
  startDatetime: z.string().describe('When the run started, in ISO 8601.'),
  version: z.string().describe('The version of DSC that the engine implements.'),
}).describe('About the run as a whole.');

const instanceResult = (result: z.ZodType) =>
  looseModel({
    executionInformation: looseModel({
      duration,
      restartRequired,
      whatIf: anyValue.optional().describe('What a delete said that it would do.'),
    })
      .optional()
      .describe("About the instance's turn."),
    metadata: anyObject.describe("The duration, and what the resource gave as '_metadata'.").optional(),
    name: z.string().describe('The name of the instance.'),
    type: typeNameModel.describe('Its resource type.'),
    result,
  }).describe('What an operation gave for one instance of a document.');

/** A group gives the results of its children in place of one of its own. */
const orGroup = (single: z.ZodType): z.ZodType => {
  const result: z.ZodType = z.union([single, z.array(instanceResult(z.lazy(() => result)))]);
  return result;
};

export const getResultModel = orGroup(looseModel({ actualState: anyValue.describe('The state that was found.') }));

export const testResultModel = orGroup(
  looseModel({
    desiredState: anyValue.describe('The state that was asked for.'),
    actualState: anyValue.describe('The state that was found.'),
    inDesiredState: z.boolean().describe('Whether the two agree.'),
    differingProperties: propertyNames.describe('The properties in which they do not.'),
  }),
);

export const setResultModel = orGroup(
  looseModel({
    beforeState: anyValue.describe('The state before the set.'),
    afterState: anyValue.describe('The state after it, or the one that a preview expects.'),
    changedProperties: propertyNames.nullable().describe('Null when a test found that there was nothing to do.'),
  }),
);

export const instanceGetResultModel = instanceResult(getResultModel);
export const instanceTestResultModel = instanceResult(testResultModel);
export const instanceSetResultModel = instanceResult(setResultModel);

const message = looseModel({
  name: z.string().describe('The name of the instance.'),
  type: typeNameModel.describe('Its resource type.'),
  message: z.string().describe('Why it failed.'),
  level: z.enum(['error', 'warning', 'information']),
});

const runResult = (outcome: z.ZodRawShape) =>
  looseModel({
    executionInformation: runInformation.optional(),
    metadata: looseModel({ 'Microsoft.DSC': runInformation }).optional().describe('The same, in its older place.'),
    ...outcome,
    messages: z.array(message).describe('One for each instance that failed.'),
    hadErrors: z.boolean().describe('Whether anything failed.'),
    outputs: anyObject.describe("The values of the document's outputs, by name.").optional(),
  });

const runResultOf = (entry: z.ZodType) =>
  runResult({ results: z.array(entry).describe('The instances that finished, in running order.') });

export const configurationGetResultModel = runResultOf(instanceGetResultModel).describe("What 'config get' prints.");
export const configurationTestResultModel = runResultOf(instanceTestResultModel).describe("What 'config test' prints.");
export const configurationSetResultModel = runResultOf(instanceSetResultModel).describe("What 'config set' prints.");
export const configurationExportResultModel = runResult({ result: documentModel.nullable() }).describe(
  "The result of an export. 'config export' prints only the document that is under 'result'.",
);

export const resolveResultModel = looseModel({
  configuration: anyObject.describe('The document that the importer stands for.'),
  parameters: anyObject.nullish().describe('The values of its parameters, by name.'),
}).describe("What an importer's resolve operation prints.");
