import { subcommand, type Command } from '../../parsing/command';

export const command: Command = {
  details: "Each 'config set', and each run from the console, is journalled for the user who started it.",
  examples: {
    'See what the last apply did': 'history show latest-set -o diff',
    'Write a document that undoes it': 'history revert latest-set > revert.dsc.yaml',
  },
  commands: {
    list: subcommand('List past runs, the newest first.', () => import('./list')),
    show: subcommand('Print all that is known of one run.', () => import('./show')),
    diff: subcommand('Compare two runs.', () => import('./diff')),
    revert: subcommand('Print a document that puts back what a run changed.', () => import('./revert')),
    retention: subcommand('Show or change how much history is kept.', () => import('./retention')),
  },
};
