import { findCompletions } from '../completion/candidates';
import { COMPLETION_SCRIPTS, SHELLS } from '../completion/scripts';
import { withCustomCommands } from '../custom-commands';
import { readStdin } from '../input';
import { printableLine } from '../output/style';
import { defineCommand, type Command } from '../parsing/command';
import { choice, required } from '../parsing/options';
import { splitAtUnknownCommand } from '../parsing/unknown-command';

export const completerCommand = defineCommand({
  details: 'The script completes commands, options, their values and the installed resource types.',
  examples: {
    'bash: print it, and load it from ~/.bashrc': 'completer bash > ~/.dsc-console.bash',
    'zsh: save it in a folder of $fpath': 'completer zsh > ~/.zfunc/_dsc-console',
    'fish: save it where fish looks': 'completer fish > ~/.config/fish/completions/dsc-console.fish',
    'PowerShell: add this line to $PROFILE': 'completer powershell | Out-String | Invoke-Expression',
  },
  options: { shell: required(choice('<shell>', 'The shell.', SHELLS)) },
  run: ({ shell }, { stdout }) => stdout.write(COMPLETION_SCRIPTS[shell]),
});

export const completeCommand = (rootCommand: Command): Command =>
  defineCommand({
    details:
      "It reads the words after the program's name from stdin, one a line, with the unfinished word last. " +
      "It prints each candidate with a tab and its description, or else the one line ':file' or ':folder'.",
    options: {},
    async run(_options, session) {
      const { text } = await readStdin(session);
      const words = text.replace(/\r?\n$/, '').split(/\r?\n/);
      const root = splitAtUnknownCommand(rootCommand, words)
        ? await withCustomCommands(rootCommand, session)
        : rootCommand;
      const found = await findCompletions(root, words, session);
      const lines =
        typeof found === 'string'
          ? [`:${found}`]
          : found.map(({ word, description = '' }) => `${word}\t${printableLine(description)}`);
      await session.stdout.write(lines.map((line) => `${line}\n`).join(''));
    },
  });
