import type { Session } from '../session';
import { readOptions, type OptionSpecs, type OptionTexts, type OptionValues } from './options';

export const PROGRAM_NAME = 'dsc-console';

/** Runs a command. It fails by throwing, and may return an exit code. Returning nothing means success. */
export type Action = (session: Session) => Promise<number | undefined> | Promise<void>;

/** An entry in a list of commands. `load` is called only when the command is chosen, which keeps start-up fast. */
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
  readonly action?: (given: OptionTexts) => Action;
}

interface Definition<Specs extends OptionSpecs> extends Omit<Command<Specs>, 'action'> {
  readonly options: Specs;
  readonly run: (options: OptionValues<Specs>, session: Session) => ReturnType<Action>;
}

/** Declares a command whose `run` gets its options checked and typed. */
export function defineCommand<Specs extends OptionSpecs>({ run, ...command }: Definition<Specs>): Command {
  return { ...command, action: (given) => (session) => run(readOptions(command.options, given), session) };
}

/** Takes the command itself, or a function that imports its module. */
export function subcommand(
  summary: string,
  command: Command | Subcommand['load'],
  settings?: Pick<Subcommand, 'aliases' | 'hidden'>,
): Subcommand {
  const load = typeof command === 'function' ? command : () => Promise.resolve({ command });
  return { summary, load, ...settings };
}

export const optionsOf = ({ options = {} }: Command) => Object.values(options);
export const subcommandsOf = ({ commands = {} }: Command) => Object.entries(commands);

export const commandNamesOf = (command: Command): string[] =>
  subcommandsOf(command).flatMap(([name, { aliases = [] }]) => [name, ...aliases]);

export const isBuiltInCommand = (root: Command, name: string): boolean =>
  name === 'help' || commandNamesOf(root).includes(name.toLowerCase());
