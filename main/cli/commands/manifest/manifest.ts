import { subcommand, type Command } from '../../parsing/command';

export const manifestCommand = (root: Command): Command => ({
  details: "A manifest tells the engine how to run a resource or an extension. See also 'resource check'.",
  commands: {
    new: subcommand('Write a small working resource to start from.', () => import('./new')),
    validate: subcommand('List the problems of manifests.', async () => ({
      command: (await import('./validate')).validateCommand(root),
    })),
  },
});
