import { z } from 'zod';
import { matchesWildcard } from '../manifest/type-name';
import { capitalized } from '../text/words';
import { looseModel } from '../value/model';
import {
  arityOf,
  CATEGORIES,
  syntaxOf,
  type ArgumentType,
  type Category,
  type FunctionDefinition,
} from './functions/definition';
import { builtInFunctions } from './functions/registry';

/** The `maxArgs` that `function list` prints for a variadic function. */
const UNLIMITED = 2n ** 64n - 1n;

const typesModel = z.array(z.enum(['array', 'boolean', 'lambda', 'null', 'number', 'object', 'string']));

/** A line of `function list`. */
export const functionListingModel = looseModel({
  category: z.array(z.enum(CATEGORIES)),
  name: z.string(),
  description: z.string(),
  syntax: z.string(),
  constraints: z.string().nullable().describe('A rule that the types alone do not tell.'),
  minArgs: z.bigint(),
  maxArgs: z.bigint().describe(`${UNLIMITED} where there is no limit.`),
  acceptedArgOrderedTypes: z.array(typesModel).describe('The types that each position accepts.'),
  remainingArgAcceptedTypes: typesModel.nullable().describe('The types that all further positions accept.'),
  returnTypes: typesModel,
});
export type FunctionListing = z.output<typeof functionListingModel>;

export interface FunctionFilter {
  /** Matches the whole name. Like `description`, it ignores case and takes `*` and `?`. */
  readonly name?: string;
  /** A function must have all of them. */
  readonly categories?: readonly Category[];
  /** Matches any part of the description. */
  readonly description?: string;
}

export const categoryTitle = (category: Category): string => (category === 'cidr' ? 'CIDR' : capitalized(category));

const listed = (types: readonly ArgumentType[]): z.output<typeof typesModel> =>
  types.map((type) => (type === 'integer' ? 'number' : type));

function listingOf(definition: FunctionDefinition): FunctionListing {
  const { min, max } = arityOf(definition);
  return {
    category: [...definition.categories],
    name: definition.name,
    description: definition.summary,
    syntax: syntaxOf(definition),
    constraints: definition.constraints ?? null,
    minArgs: BigInt(min),
    maxArgs: max === Infinity ? UNLIMITED : BigInt(max),
    acceptedArgOrderedTypes: definition.parameters.map(({ types }) => listed(types)),
    remainingArgAcceptedTypes: definition.rest ? listed(definition.rest.types) : null,
    returnTypes: listed(definition.returns),
  };
}

// A space sorts before a comma, so a list of categories comes before a longer one that starts with it.
const sortKey = ({ categories, name }: FunctionDefinition): string => `${categories.join()} ${name}`;

/** The built-in functions that match, by category and then by name. */
export function listFunctions({
  name = '*',
  categories = [],
  description = '',
}: FunctionFilter = {}): FunctionListing[] {
  return [...builtInFunctions.values()]
    .filter((definition) => categories.every((category) => definition.categories.includes(category)))
    .filter((definition) => matchesWildcard(definition.name, name, '?'))
    .filter(({ summary }) => matchesWildcard(summary, `*${description}*`, '?'))
    .sort((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1))
    .map(listingOf);
}
