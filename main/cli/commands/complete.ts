import { completionsFor } from '../completion/candidates';
import { withCustomCommands } from '../custom-commands';
import { readStdin } from '../input';
import { printableLine } from '../output/style';
import { defineCommand, type Command } from '../parsing/command';
import { splitAtUnknownCommand } from '../parsing/unknown-command';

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
      const found = await completionsFor(root, words, session);
      const lines =
        typeof found === 'string'
          ? [`:${found}`]
          : found.map(({ word, description = '' }) => `${word}\t${printableLine(description)}`);
      await session.stdout.write(lines.map((line) => `${line}\n`).join(''));
    },
  });
