import { subcommand, type Command } from '../../parsing/command';

export const command: Command = {
  details: "A node's token lets its agent read that node's configuration and post its reports, and nothing else.",
  commands: {
    create: subcommand('Make a token for a node.', () => import('./create')),
    list: subcommand('List the tokens.', () => import('./list')),
    revoke: subcommand('Make a token useless, at once.', () => import('./revoke')),
  },
};
