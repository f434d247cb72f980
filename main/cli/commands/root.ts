import { globalOptions } from '../global-options';
import { subcommand, type Command } from '../parsing/command';

export const rootCommand: Command = {
  details:
    'Reads, tests and sets the state of this machine from DSC v3 documents. ' +
    'With no command, or with the path of a document or a folder, it opens the desktop console.',
  examples: {
    'See what has drifted': 'config test -f web.dsc.yaml -o diff',
    'See what applying the document would change': 'config set -f web.dsc.yaml --what-if -o diff',
    'Apply it': 'config set -f web.dsc.yaml -o diff',
  },
  options: globalOptions,
  commands: {
    config: subcommand('Work with a configuration document.', () => import('./config/config')),
    resource: subcommand('List resource types, or call one directly.', () => import('./resource/resource')),
    export: subcommand('Capture this machine as a document that applies.', () => import('./export')),
    extension: subcommand('List the installed extensions.', () => import('./extension')),
    function: subcommand('List the functions of expressions.', () => import('./function')),
    fleet: subcommand('Run a document on many nodes, through Ansible.', () => import('./fleet/fleet')),
    history: subcommand('Look at past runs, and revert one.', () => import('./history')),
    scope: subcommand('Work with the parameter layers of environments, rings and nodes.', () => import('./scope')),
    secret: subcommand('Keep secrets in the keychain.', () => import('./secret')),
    schema: subcommand("Print the JSON Schema of one of the engine's models.", () => import('./schema')),
    manifest: subcommand('Start a new resource, or check manifests.', async () => ({
      command: (await import('./manifest')).manifestCommand(rootCommand),
    })),
    cache: subcommand('Make, refresh or clear the caches.', () => import('./cache')),
    serve: subcommand('Serve a workspace to agents and other programs, over REST.', () => import('./serve')),
    agent: subcommand("Pull this machine's document from a server, and report to it.", () => import('./agent')),
    token: subcommand("Manage the tokens of the nodes' agents.", () => import('./token')),
    server: subcommand('Serve the Model Context Protocol on stdin and stdout.', () => import('./server'), {
      aliases: ['mcp'],
    }),
    completer: subcommand('Print a completion script for a shell.', async () => ({
      command: (await import('./completion')).completerCommand,
    })),
    'elevated-helper': subcommand('Call resources for a run that needs elevation.', () => import('./elevated-helper'), {
      hidden: true,
    }),
    complete: subcommand(
      'Answer a completion script.',
      async () => ({ command: (await import('./completion')).completeCommand(rootCommand) }),
      { hidden: true },
    ),
  },
};
