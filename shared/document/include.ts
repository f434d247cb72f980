import { z } from 'zod';
import { anyObject, exactlyOneOf, strictModel } from '../value/model';

/** The properties of an Include instance. */
export const includeModel = strictModel({
  configurationFile: z
    .string()
    .optional()
    .describe("The document to run. A relative path starts at the top document's folder."),
  configurationContent: z.string().optional().describe('The document to run, as YAML or JSON text.'),
  parametersFile: z.string().optional().describe('A parameter file for that document.'),
  parametersContent: z.union([z.string(), anyObject]).optional().describe('Its parameters, as text or as an object.'),
})
  .refine(
    ({ configurationFile, configurationContent }) =>
      (configurationFile === undefined) !== (configurationContent === undefined),
    "must have either 'configurationFile' or 'configurationContent'",
  )
  .refine(
    ({ parametersFile, parametersContent }) => parametersFile === undefined || parametersContent === undefined,
    "cannot have both 'parametersFile' and 'parametersContent'",
  )
  .meta({
    title: 'Include',
    description: 'Runs another document.',
    ...exactlyOneOf('configurationFile', 'configurationContent'),
    not: { required: ['parametersFile', 'parametersContent'] },
  });
