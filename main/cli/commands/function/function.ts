import { subcommand, type Command } from '../../parsing/command';

export const command: Command = {
  commands: {
    list: subcommand('List the built-in functions.', () => import('./list')),
  },
};
