import type { HelpConfiguration } from 'commander';
import { PROGRAM_NAME, type Command } from './command';
import type { OptionSpec } from './options';

/** The text styles that help uses. */
export type HelpStyle = Readonly<Record<'bold' | 'dim' | 'cyan', (text: string) => string>>;

export function describeOption({ description, choices, aliases, isRequired }: OptionSpec): string {
  const notes = [choices && `One of: ${choices.join(', ')}.`, aliases && `Also ${aliases.join(', ')}.`];
  return [description, ...notes, isRequired && 'Required.'].filter(Boolean).join(' ');
}

export const helpLayout = (style: HelpStyle): HelpConfiguration => ({
  styleTitle: style.bold,
  styleOptionText: style.cyan,
  styleSubcommandText: style.cyan,
  styleArgumentText: style.cyan,
  subcommandTerm: (command) => [command.name(), ...command.aliases()].join(', '),
});

export function helpFooter({ examples = {}, commands }: Command, path: string, style: HelpStyle): string {
  const shown = Object.entries(examples).map(
    ([what, line]) => `  ${style.dim(`# ${what}`)}\n  ${PROGRAM_NAME} ${line}`,
  );
  const sections = [
    shown.length > 0 && `${style.bold('Examples:')}\n${shown.join('\n\n')}`,
    commands && `'${path} COMMAND --help' describes a command.`,
  ];
  return sections.flatMap((section) => (section ? `\n${section}` : [])).join('\n');
}
