import { optionsOf, subcommandsOf, type Command } from '../parsing/command';
import { isPositional, spellingsOf, takesValue, type Candidate, type OptionSpec } from '../parsing/options';
import type { Session } from '../session';

/** Paths are left to the shell, which knows how to quote and expand them. */
type Completions = readonly Candidate[] | 'file' | 'folder';

/** Where the finished words have led. */
interface Position {
  readonly command: Command;
  /** The option whose value comes next. */
  readonly awaited?: OptionSpec;
  readonly argumentCount: number;
}

const optionNamed = (command: Command, word: string): OptionSpec | undefined =>
  optionsOf(command).find((option) => spellingsOf(option).includes(word));

async function advance({ command, awaited, argumentCount }: Position, word: string): Promise<Position> {
  if (awaited) return { command, argumentCount };
  if (word.startsWith('-')) {
    const option = optionNamed(command, word);
    return { command, argumentCount, awaited: option && takesValue(option) ? option : undefined };
  }
  const [, chosen] =
    subcommandsOf(command).find(([name, { aliases }]) => name === word || aliases?.includes(word)) ?? [];
  if (chosen) return { command: (await chosen.load()).command, argumentCount: 0 };
  return { command, argumentCount: argumentCount + 1 };
}

async function valuesOf({ choices, completes }: OptionSpec, session: Session): Promise<Completions> {
  if (choices) return choices.map((word) => ({ word }));
  return typeof completes === 'function' ? completes(session) : (completes ?? []);
}

function optionNames(command: Command): Candidate[] {
  const names = optionsOf(command).flatMap((option) =>
    spellingsOf(option).map((word) => ({ word, description: option.description })),
  );
  return [...names.filter(({ word }) => word.startsWith('--')), { word: '--help', description: 'Show the help.' }];
}

async function candidatesAt(position: Position, unfinished: string, session: Session): Promise<Completions> {
  const { command, awaited, argumentCount } = position;
  if (awaited) return valuesOf(awaited, session);

  const [, name] = /^(--[\w-]+)=/.exec(unfinished) ?? [];
  const joined = name === undefined ? undefined : optionNamed(command, name);
  if (joined) {
    const values = await valuesOf(joined, session);
    return typeof values === 'string' ? values : values.map((it) => ({ ...it, word: `${name}=${it.word}` }));
  }

  if (unfinished.startsWith('-')) return optionNames(command);
  const argument = optionsOf(command)
    .filter(isPositional)
    .find(({ flags }, index) => index === argumentCount || flags.includes('...'));
  if (argument) return valuesOf(argument, session);
  const commands = subcommandsOf(command).filter(([, { hidden }]) => !hidden);
  if (commands.length === 0) return optionNames(command);
  return commands.map(([word, { summary }]) => ({ word, description: summary }));
}

/** What may stand in place of the last of `words`, read from the same tree as the parser. */
export async function completionsFor(root: Command, words: readonly string[], session: Session): Promise<Completions> {
  let position: Position = { command: root, argumentCount: 0 };
  for (const word of words.slice(0, -1)) position = await advance(position, word);
  const unfinished = words.at(-1) ?? '';
  const found = await candidatesAt(position, unfinished, session);
  if (typeof found === 'string') return found;
  const fitting = found.filter(({ word }) => word.toLowerCase().startsWith(unfinished.toLowerCase()));
  // In place of a command, the program takes a document to open.
  return fitting.length === 0 && words.length === 1 ? 'file' : fitting;
}
