import { z } from 'zod';
import { looseModel } from '../value/model';

const flag = (what: string) => z.string().describe(`The flag that is followed by ${what}.`);
const includeQuotes = z.boolean().optional().describe('Puts double quotes around the value, as a part of it.');

/** The items of `args` that the engine fills in, by the key that marks each. */
const PLACEHOLDERS = {
  jsonInputArg: looseModel({
    jsonInputArg: flag('the input as JSON'),
    mandatory: z.boolean().optional().describe('Passes the flag and an empty string even when there is no input.'),
  }),
  resourceTypeArg: looseModel({ resourceTypeArg: flag("the resource's type") }),
  resourceVersionArg: looseModel({ resourceVersionArg: flag("the resource's version") }),
  resourcePathArg: looseModel({ resourcePathArg: flag("the resource's path"), includeQuotes }),
  adaptedContentArg: looseModel({ adaptedContentArg: flag("the adapted resource's content as JSON") }),
  whatIfArg: looseModel({ whatIfArg: z.string().describe('The flag that is passed during a preview, and only then.') }),
  extensionsArg: looseModel({ extensionsArg: flag('the endings of manifest names, joined by commas'), includeQuotes }),
  nameArg: looseModel({ nameArg: flag("the secret's name") }),
  vaultArg: looseModel({ vaultArg: flag("the vault's name. Both are left out when no vault is named") }),
  fileArg: looseModel({ fileArg: flag("the file's absolute path. An empty flag passes just the path") }),
};

type Placeholder = keyof typeof PLACEHOLDERS;

export type Argument = string | z.output<(typeof PLACEHOLDERS)[Placeholder]>;

/** The keys of a command whose `args` may hold strings and these placeholders. */
export function commandShape(...allowed: Placeholder[]) {
  const others = allowed.length > 0 ? `, or an object with one of the keys ${allowed.join(', ')}` : '';
  const argument: z.ZodType<Argument> = z.union(
    [z.string(), ...allowed.map((name) => PLACEHOLDERS[name])],
    `must be a string${others}`,
  );
  return {
    executable: z
      .string()
      .describe("The program to start: a name on PATH or in the manifest's folder, or a path from that folder."),
    args: z
      .array(argument)
      .optional()
      .describe('Its arguments. No shell is involved, so nothing is expanded or split.'),
  };
}
