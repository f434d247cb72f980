import type { Plain } from '../../value/plain';
import type { Value, ValueMap } from '../../value/value';
import type { Frame } from '../scope';

export const CATEGORIES = [
  'array',
  'cidr',
  'comparison',
  'date',
  'deployment',
  'lambda',
  'logical',
  'numeric',
  'object',
  'resource',
  'string',
  'system',
] as const;
export type Category = (typeof CATEGORIES)[number];

export type Lambda = (item: Value, index: number) => Promise<Value>;

/** The TypeScript type that a function receives for each argument type. `integer` is a whole number of 64 bits. */
interface Received {
  array: readonly Value[];
  boolean: boolean;
  integer: bigint;
  lambda: Lambda;
  null: null;
  number: bigint | number;
  object: ValueMap;
  string: string;
}
export type ArgumentType = keyof Received;

/** Turns `'array|string'` into the union of the received types. A misspelt type gives `never`. */
type ReceivedFor<Types> = Types extends `${infer First}|${infer Others}`
  ? ReceivedFor<First> | ReceivedFor<Others>
  : Received[Types & ArgumentType];

export interface FunctionParameter<Argument = unknown> {
  readonly name: string;
  /** In the order that `function list` prints. */
  readonly types: readonly ArgumentType[];
  readonly isOptional?: boolean;
  /** The function receives a callback that evaluates the argument, instead of its value. */
  readonly isLazy?: boolean;
  /** A phantom property: it is never set, and only carries the argument's type to `evaluate`. */
  readonly argument?: Argument;
}

const split = (types: string): ArgumentType[] => types.split('|') as ArgumentType[];

export const param = <Types extends string>(name: string, types: Types): FunctionParameter<ReceivedFor<Types>> => ({
  name,
  types: split(types),
});

export const optional = <Types extends string>(
  name: string,
  types: Types,
): FunctionParameter<ReceivedFor<Types> | undefined> => ({
  name,
  types: split(types),
  isOptional: true,
});

export const lazy = (name: string, types: string): FunctionParameter<() => Promise<Value>> => ({
  name,
  types: split(types),
  isLazy: true,
});

interface Description {
  readonly name: string;
  readonly categories: readonly Category[];
  /** One sentence. */
  readonly summary: string;
  /** A rule that the parameter types do not express. */
  readonly constraints?: string;
  /** Further text for the reference page and the editor's help. */
  readonly notes?: string;
  /** Labels for arguments that are read as syntax instead of being evaluated, and so are not in `parameters`. */
  readonly form?: readonly string[];
  /** Set only if it exceeds the number of required parameters. */
  readonly minArgs?: number;
  /** Expressions and their values: the examples of the reference page, and tests. */
  readonly examples: Readonly<Record<string, Plain>>;
  /** What the examples assume. */
  readonly given?: string;
}

export interface FunctionDefinition extends Description {
  readonly parameters: readonly FunctionParameter[];
  /** The variadic parameter, which describes all further arguments. */
  readonly rest?: FunctionParameter;
  readonly returns: readonly ArgumentType[];
  /** The arguments are checked and hold no secret. Throws an `ArgumentError` for values that it cannot use. */
  readonly evaluate: (args: readonly unknown[], frame: Frame) => Value | Promise<Value>;
}

interface TypedDefinition<Args extends readonly unknown[], Rest> extends Description {
  readonly parameters: { readonly [Position in keyof Args]: FunctionParameter<Args[Position]> };
  readonly rest?: FunctionParameter<Rest>;
  readonly returns: string;
  readonly evaluate: (args: NoInfer<[...Args, ...Rest[]]>, frame: Frame) => Value | Promise<Value>;
}

export function defineFunction<const Args extends readonly unknown[], Rest = never>(
  definition: TypedDefinition<Args, Rest>,
): FunctionDefinition {
  // The cast is safe because `FunctionInvocation` checks every argument against `parameters` first.
  const evaluate = definition.evaluate as FunctionDefinition['evaluate'];
  return { ...definition, returns: split(definition.returns), evaluate };
}

export interface Arity {
  readonly min: number;
  readonly max: number;
}

export const arityOf = ({ parameters, rest, minArgs }: FunctionDefinition): Arity => ({
  min: minArgs ?? parameters.filter(({ isOptional }) => !isOptional).length,
  max: rest ? Infinity : parameters.length,
});

export const parameterAt = (
  { parameters, rest }: FunctionDefinition,
  position: number,
): FunctionParameter | undefined => parameters[position] ?? rest;

/** The parameter labels for a signature: `text`, `[count]`, `...more`. */
export const parameterLabels = ({ parameters, rest, form = [] }: FunctionDefinition): string[] => [
  ...form,
  ...parameters.map(({ name, isOptional }) => (isOptional ? `[${name}]` : name)),
  ...(rest ? [`...${rest.name}`] : []),
];

export const syntaxOf = (definition: FunctionDefinition): string =>
  `${definition.name}(${parameterLabels(definition).join(', ')})`;

/** The types in words: `array or string`, or `any value`. */
export function describeTypes(types: readonly ArgumentType[]): string {
  if (types.length >= 6) return 'any value';
  return types.length > 1 ? `${types.slice(0, -1).join(', ')} or ${types.at(-1)}` : types.join();
}
