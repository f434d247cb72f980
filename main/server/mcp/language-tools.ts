import { z } from 'zod';
import { callFunction, evaluateText } from '#shared/expression/evaluate';
import { listFunctions } from '#shared/expression/function-list';
import { CATEGORIES } from '#shared/expression/functions/definition';
import type { Scope } from '#shared/expression/scope';
import { publishedSchema, SCHEMA_NAMES } from '#shared/models/published';
import { toValue } from '#shared/value/plain';
import { discoverOnDemand } from '../../engine/catalog/discover';
import type { Context } from '../../engine/context';
import { machineOf } from '../../engine/machine';
import { defineTool, optional } from './tool';

const pascalCase = (name: string): string => name.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase());
const SCHEMAS = Object.fromEntries(SCHEMA_NAMES.map((name) => [pascalCase(name), name]));

const category = z.preprocess((name) => (typeof name === 'string' ? name.toLowerCase() : name), z.enum(CATEGORIES));

const createScope = async (context: Context): Promise<Scope> => ({
  machine: machineOf(context, await discoverOnDemand(context)),
});

export const languageTools = {
  list_dsc_functions: defineTool({
    description: 'Lists the functions that expressions can call.',
    input: {
      function_filter: optional(z.string(), 'The whole name, with * and ? as wildcards.'),
      category_filter: optional(z.array(category), 'Categories that a function must all be in.'),
      description_filter: optional(z.string(), 'Text in the description.'),
    },
    run: ({ function_filter: name, category_filter: categories, description_filter: description }) => ({
      functions: listFunctions({ name, categories, description }),
    }),
  }),

  invoke_dsc_function: defineTool({
    description: 'Calls one function of the expression language.',
    input: {
      function: z.string().describe("Its name, such as 'concat'."),
      parameters: z.array(z.unknown()).describe('Its arguments.'),
    },
    run: async ({ function: name, parameters }, context) => ({
      result: await callFunction(name, parameters.map(toValue), await createScope(context)),
    }),
  }),

  invoke_dsc_expression: defineTool({
    description: 'Evaluates an expression.',
    input: { expression: z.string().describe("With its brackets: [concat('a', 'b')]") },
    run: async ({ expression }, context) => ({ result: await evaluateText(expression, await createScope(context)) }),
  }),

  show_dsc_schema: defineTool({
    description: "Gives the JSON Schema of one of the engine's models, such as documents or manifests.",
    input: { type: z.enum(Object.keys(SCHEMAS)) },
    run: ({ type }) => ({ schema: SCHEMAS[type] && publishedSchema(SCHEMAS[type]) }),
  }),
};
