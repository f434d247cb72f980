import { optionsOf, subcommandsOf, type Command } from '../parsing/command';
import { isPositional, spellingsOf, takesValue, type Candidate, type OptionSpec } from '../parsing/options';
import type { Session } from '../session';

/**
 * The words to offer, or a kind of path. The shell completes paths itself, as it knows how to quote and expand them.
 */
type Completions = readonly Candidate[] | 'file' | 'folder';

/** The parser's position after the words that are already complete. */
interface Position {
  readonly command: Command;
  /** The option whose value comes next. */
  readonly pendingOption?: OptionSpec;
  readonly argumentCount: number;
}

const optionNamed = (command: Command, word: string): OptionSpec | undefined =>
  optionsOf(command).find((option) => spellingsOf(option).includes(word));

async function advance({ command, pendingOption, argumentCount }: Position, word: string): Promise<Position> {
  if (pendingOption) return { command, argumentCount };
  if (word.startsWith('-')) {
    const option = optionNamed(command, word);
    return { command, argumentCount, pendingOption: option && takesValue(option) ? option : undefined };
  }
  const [, chosen] =
    subcommandsOf(command).find(([name, { aliases }]) => name === word || aliases?.includes(word)) ?? [];
  if (chosen) return { command: (await chosen.load()).command, argumentCount: 0 };
  return { command, argumentCount: argumentCount + 1 };
}

async function listValues({ choices, completes }: OptionSpec, session: Session): Promise<Completions> {
  if (choices) return choices.map((word) => ({ word }));
  return typeof completes === 'function' ? completes(session) : (completes ?? []);
}

function optionNames(command: Command): Candidate[] {
  const names = optionsOf(command).flatMap((option) =>
    spellingsOf(option).map((word) => ({ word, description: option.description })),
  );
  return [...names.filter(({ word }) => word.startsWith('--')), { word: '--help', description: 'Show the help.' }];
}

async function listCandidates(position: Position, unfinished: string, session: Session): Promise<Completions> {
  const { command, pendingOption, argumentCount } = position;
  if (pendingOption) return listValues(pendingOption, session);

  const [, name] = /^(--[\w-]+)=/.exec(unfinished) ?? [];
  const joined = name === undefined ? undefined : optionNamed(command, name);
  if (joined) {
    const values = await listValues(joined, session);
    return typeof values === 'string' ? values : values.map((it) => ({ ...it, word: `${name}=${it.word}` }));
  }

  if (unfinished.startsWith('-')) return optionNames(command);
  const argument = optionsOf(command)
    .filter(isPositional)
    .find(({ flags }, index) => index === argumentCount || flags.includes('...'));
  if (argument) return listValues(argument, session);
  const commands = subcommandsOf(command).filter(([, { hidden }]) => !hidden);
  if (commands.length === 0) return optionNames(command);
  return commands.map(([word, { summary }]) => ({ word, description: summary }));
}

/** The completions of the last of `words`, taken from the same tree of commands that the parser uses. */
export async function findCompletions(root: Command, words: readonly string[], session: Session): Promise<Completions> {
  let position: Position = { command: root, argumentCount: 0 };
  for (const word of words.slice(0, -1)) position = await advance(position, word);
  const unfinished = words.at(-1) ?? '';
  const found = await listCandidates(position, unfinished, session);
  if (typeof found === 'string') return found;
  const fitting = found.filter(({ word }) => word.toLowerCase().startsWith(unfinished.toLowerCase()));
  // The first argument may also be a document to open.
  return fitting.length === 0 && words.length === 1 ? 'file' : fitting;
}
