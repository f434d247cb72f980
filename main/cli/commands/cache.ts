import type { CacheStep } from '#shared/manifest/extension-manifest';
import { runCacheCommand } from '../../engine/caches';
import { defineCommand, subcommand, type Command, type Subcommand } from '../parsing/command';

function stepCommand(step: CacheStep, summary: string): Subcommand {
  const command = defineCommand({ options: {}, run: (_options, { context }) => runCacheCommand(step, context) });
  return subcommand(summary, command);
}

export const command: Command = {
  details: "These cover the cache of each extension, and this program's own cache of adapter lists and schemas.",
  examples: { 'After updating the modules that an adapter runs': 'cache refresh' },
  commands: {
    init: stepCommand('init', 'Make each cache that is missing.'),
    refresh: stepCommand('refresh', 'Make each cache anew.'),
    clear: stepCommand('clear', 'Remove each cache.'),
  },
};
