import type { Session } from '../session';
import { readOptions, type Given, type OptionSpecs, type OptionValues } from './options';

export const PROGRAM_NAME = 'dsc-console';

/** Ends with a failure by throwing it. Without an exit code of its own, a command has succeeded. */
export type Action = (session: Session) => Promise<number | undefined> | Promise<void>;

/** A line in a list of commands. Its module is loaded only when the command is chosen, which keeps the start fast. */
export interface Subcommand {
  readonly summary: string;
  readonly load: () => Promise<{ readonly command: Command }>;
  readonly aliases?: readonly string[];
  readonly hidden?: boolean;
}

export interface Command<Specs extends OptionSpecs = OptionSpecs> {
  /** What the command's own help says after the summary. */
  readonly details?: string;
  /** For each example, what it does, and its command line without the program's name. */
  readonly examples?: Readonly<Record<string, string>>;
  readonly options?: Specs;
  readonly commands?: Readonly<Record<string, Subcommand>>;
  /** Absent for a command that only holds others. */
  readonly action?: (given: Given) => Action;
}

interface Definition<Specs extends OptionSpecs> extends Omit<Command<Specs>, 'action'> {
  readonly options: Specs;
  readonly run: (options: OptionValues<Specs>, session: Session) => ReturnType<Action>;
}

/** Declares a command whose `run` gets its options checked and typed. */
export function defineCommand<Specs extends OptionSpecs>({ run, ...command }: Definition<Specs>): Command {
  return { ...command, action: (given) => (session) => run(readOptions(command.options, given), session) };
}

export const subcommand = (
  summary: string,
  load: Subcommand['load'],
  traits?: Pick<Subcommand, 'aliases' | 'hidden'>,
): Subcommand => ({ summary, load, ...traits });

export const optionsOf = ({ options = {} }: Command) => Object.values(options);
export const subcommandsOf = ({ commands = {} }: Command) => Object.entries(commands);

export const commandNamesOf = (command: Command): string[] =>
  subcommandsOf(command).flatMap(([name, { aliases = [] }]) => [name, ...aliases]);

export const isBuiltInCommand = (root: Command, name: string): boolean =>
  name === 'help' || commandNamesOf(root).includes(name.toLowerCase());
