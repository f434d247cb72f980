import { subcommand, type Command } from '../../parsing/command';

export const command: Command = {
  details: 'An extension finds more resources, looks up secrets, or imports documents of another format.',
  commands: {
    list: subcommand('List the installed extensions.', () => import('./list')),
  },
};
