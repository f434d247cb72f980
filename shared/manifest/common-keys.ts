import { z } from 'zod';
import { anyObject, byName } from '../value/model';
import { isMap } from '../value/value';
import { typeNameModel } from './type-name';

/** The keys that every kind of manifest has. */
export const identityKeys = {
  $schema: z.string().describe("The address of the manifest's JSON Schema. It is never fetched."),
  type: typeNameModel.describe('The name that documents use, such as Contoso.Web/Site. Letter case does not matter.'),
  version: z.string().min(1, 'must not be empty').describe('The version, best a semantic one such as 1.4.0.'),
  description: z.string().optional().describe('What it does, in a sentence.'),
  condition: z.string().optional().describe('An expression. Where it is false, the manifest is hidden.'),
  deprecationMessage: z.string().optional().describe('A warning that is shown whenever it is used.'),
};

/** The keys of the manifests that start programs: those of resources and of extensions. */
export const programKeys = {
  tags: z
    .array(z.string().regex(/^\w+$/, 'must be one word of letters, digits and underscores'))
    .optional()
    .describe('Words to find it by. Letter case does not matter.'),
  metadata: anyObject.optional().describe('Any data. The engine does not read it.'),
  exitCodes: byName(z.string())
    .refine(
      (table) => [...table.keys()].every((code) => /^-?\d+$/.test(code)),
      'must have decimal integers as its keys',
    )
    .optional()
    .describe("What each exit code means, by its decimal number. The text is shown in place of the program's stderr."),
};

/** Lets a model accept former key names. If both names are given, the former one is kept and so is an unknown key. */
export const withFormerNames = <Model extends z.ZodType>(
  presentNames: Readonly<Record<string, string>>,
  model: Model,
) => {
  const renames = new Map(Object.entries(presentNames));
  return z.preprocess((input) => {
    if (!isMap(input) || ![...renames.keys()].some((key) => input.has(key))) return input;
    const rename = (key: string, present = renames.get(key) ?? key): string => (input.has(present) ? key : present);
    return new Map([...input].map(([key, value]) => [rename(key), value]));
  }, model);
};
