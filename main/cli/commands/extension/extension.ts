import { subcommand, type Command } from '../../parsing/command';

export const command: Command = {
  details: 'An extension finds more resources, looks up secrets, imports or resolves documents, or adds a command.',
  commands: {
    list: subcommand('List the installed extensions.', () => import('./list')),
  },
};
