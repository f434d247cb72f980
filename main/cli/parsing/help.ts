import type { HelpConfiguration } from 'commander';
import type { Style } from '../output/style';
import { PROGRAM_NAME, type Command } from './command';
import type { OptionSpec } from './options';

export function describeOption({ description, choices, aliases, isRequired }: OptionSpec): string {
  const notes = [choices && `One of: ${choices.join(', ')}.`, aliases && `Also ${aliases.join(', ')}.`];
  return [description, ...notes, isRequired && 'Required.'].filter(Boolean).join(' ');
}

export const helpLayout = (style: Style): HelpConfiguration => ({
  styleTitle: style.bold,
  styleOptionText: style.cyan,
  styleSubcommandText: style.cyan,
  styleArgumentText: style.cyan,
  subcommandTerm: (command) => [command.name(), ...command.aliases()].join(', '),
});

export function helpFooter({ examples = {}, commands }: Command, path: string, style: Style): string {
  const shown = Object.entries(examples).map(
    ([what, line]) => `  ${style.dim(`# ${what}`)}\n  ${PROGRAM_NAME} ${line}`,
  );
  const sections = [
    shown.length > 0 && `${style.bold('Examples:')}\n${shown.join('\n\n')}`,
    commands && `'${path} COMMAND --help' describes a command.`,
  ];
  return sections.flatMap((section) => (section ? `\n${section}` : [])).join('\n');
}
