import { failure, type Failure } from '#shared/problem/failure';
import { didYouMean } from '#shared/problem/suggest';
import type { Session } from '../session';

/** A word that the shell may offer. */
export interface Candidate {
  readonly word: string;
  readonly description?: string;
}

export interface OptionSettings {
  /** Other long names, such as `--dry-run`. */
  readonly aliases?: readonly string[];
  /** The long name of an option that cannot be given with this one. */
  readonly conflictsWith?: string;
  /** What the shell offers for the value, when it is not one of a fixed set. */
  readonly completes?: 'file' | 'folder' | ((session: Session) => Promise<readonly Candidate[]>);
}

/** An option or a positional argument. Parsing, help and completion all read this one description. */
export interface OptionSpec<Result = unknown> extends OptionSettings {
  /** As help shows it: `-f, --file <path>`, `--all`, or for a positional argument `<shell>` or `[filter]`. */
  readonly flags: string;
  readonly description: string;
  readonly choices?: readonly string[];
  readonly isRequired?: boolean;
  /** Parses the option's value. `texts` has one item for each time that the option was given. */
  read(texts: readonly string[]): Result;
}

export type OptionSpecs = Readonly<Record<string, OptionSpec>>;
export type OptionValues<Specs extends OptionSpecs> = { readonly [Key in keyof Specs]: ReturnType<Specs[Key]['read']> };

/** The unparsed values on a command line, keyed by `nameOf`. An option that two levels declare has one entry. */
export type OptionTexts = ReadonlyMap<string, readonly string[]>;

export const isPositional = ({ flags }: OptionSpec): boolean => !flags.startsWith('-');
export const takesValue = ({ flags }: OptionSpec): boolean => /[<[]/.test(flags);
export const nameOf = (flags: string): string => /--[\w-]+/.exec(flags)?.[0] ?? flags;

/** Each way to write the option, such as `-w`, `--what-if` and `--noop`. */
export const spellingsOf = ({ flags, aliases = [] }: OptionSpec): string[] => [
  ...flags.split(/[ ,]+/).filter((word) => word.startsWith('-')),
  ...aliases,
];

export const usageFailure = (message: string, hint?: string): Failure =>
  failure('invalid', message, { code: 'usage', hint });

/** A second value is an error, since silently ignoring either could change the wrong thing. */
function single(flags: string, texts: readonly string[]): string | undefined {
  if (texts.length > 1) throw usageFailure(`'${nameOf(flags)}' may be given only once.`);
  return texts[0];
}

export function flag(flags: string, description: string, settings?: OptionSettings): OptionSpec<boolean> {
  return { flags, description, ...settings, read: (texts) => single(flags, texts) !== undefined };
}

/** `parse` throws a `usageFailure` for an invalid value. */
export function parsed<Result>(
  flags: string,
  description: string,
  parse: (text: string) => Result,
  settings?: OptionSettings,
): OptionSpec<Result | undefined> {
  const read = (texts: readonly string[]): Result | undefined => {
    const given = single(flags, texts);
    return given === undefined ? undefined : parse(given);
  };
  return { flags, description, ...settings, read };
}

export const text = (flags: string, description: string, settings?: OptionSettings): OptionSpec<string | undefined> =>
  parsed(flags, description, String, settings);

interface ChoiceRules<Hidden> {
  /** Accepted, but neither listed nor completed. */
  readonly hidden?: readonly Hidden[];
  readonly ignoreCase?: boolean;
}

export function choice<const Choice extends string, const Hidden extends string = never>(
  flags: string,
  description: string,
  choices: readonly Choice[],
  { hidden = [], ignoreCase = false }: ChoiceRules<Hidden> = {},
): OptionSpec<NoInfer<Choice | Hidden> | undefined> {
  const parse = (given: string): Choice | Hidden => {
    const found = [...choices, ...hidden].find((known) => known === (ignoreCase ? given.toLowerCase() : given));
    if (found !== undefined) return found;
    const hint = didYouMean(given, choices) ?? `It takes one of: ${choices.join(', ')}.`;
    throw usageFailure(`'${given}' is not a value of '${nameOf(flags)}'.`, hint);
  };
  return { ...parsed(flags, description, parse), choices };
}

export function number(
  flags: string,
  description: string,
  { minimum, whole = false }: { minimum: number; whole?: boolean },
): OptionSpec<number | undefined> {
  return parsed(flags, description, (given) => {
    const value = /^[\d.e+]+$/i.test(given) ? Number(given) : NaN;
    if (value >= minimum && (whole ? Number.isSafeInteger(value) : Number.isFinite(value))) return value;
    const wanted = `${whole ? 'a whole number' : 'a number'} of ${minimum} or more`;
    throw usageFailure(`'${nameOf(flags)}' takes ${wanted}, not '${given}'.`);
  });
}

export function required<Result>(option: OptionSpec<Result | undefined>): OptionSpec<Result> {
  const read = (texts: readonly string[]): Result => {
    const value = option.read(texts);
    if (value !== undefined) return value;
    const hint = option.choices && `It takes one of: ${option.choices.join(', ')}.`;
    throw usageFailure(`'${option.flags.replace(/^-\w, /, '')}' is required.`, hint);
  };
  return { ...option, isRequired: true, read };
}

export function repeated<Result>(option: OptionSpec<Result | undefined>): OptionSpec<Result[]> {
  const read = (texts: readonly string[]): Result[] =>
    texts.map((given) => option.read([given])).filter((value) => value !== undefined);
  return { ...option, read };
}

export function readOptions<Specs extends OptionSpecs>(specs: Specs, given: OptionTexts): OptionValues<Specs> {
  for (const { flags, conflictsWith } of Object.values(specs)) {
    if (conflictsWith !== undefined && given.has(conflictsWith) && given.has(nameOf(flags))) {
      throw usageFailure(`'${nameOf(flags)}' and '${conflictsWith}' cannot be used together.`);
    }
  }
  const entries = Object.entries(specs).map(([key, spec]) => [key, spec.read(given.get(nameOf(spec.flags)) ?? [])]);
  return Object.fromEntries(entries) as OptionValues<Specs>;
}
