import { commandNamesOf, optionsOf, type Command } from './command';
import { spellingsOf, takesValue } from './options';

/** A command line, split after the unknown command's name. */
export interface SplitArguments {
  readonly head: readonly string[];
  /** If an extension adds that command, these arguments go to it unparsed. */
  readonly rest: readonly string[];
}

/** Absent unless the arguments name a command that `root` lacks, or ask for the help that lists the commands. */
export function splitAtUnknownCommand(root: Command, args: readonly string[]): SplitArguments | undefined {
  const withValue = optionsOf(root).filter(takesValue).flatMap(spellingsOf);
  const at = args.findIndex((arg, index) => !arg.startsWith('-') && !withValue.includes(args[index - 1] ?? ''));
  const word = args[at];
  if (word === undefined) return args.includes('-h') || args.includes('--help') ? { head: args, rest: [] } : undefined;
  if (word === 'help') return { head: args, rest: [] };
  return commandNamesOf(root).includes(word) ? undefined : { head: args.slice(0, at + 1), rest: args.slice(at + 1) };
}
