import { subcommand, type Command } from '../../parsing/command';

export const command: Command = {
  details:
    "A document reads a secret with secret('name'). It comes from the operating system's keychain, from the " +
    'environment variable DSC_SECRET_<name>, or from an installed secret extension.',
  examples: { 'Store a secret, which is asked for': 'secret set db-password' },
  commands: {
    set: subcommand('Store a secret in the keychain.', () => import('./set')),
    list: subcommand('List the names of the secrets in the keychain and the environment.', () => import('./list')),
    remove: subcommand('Remove a secret from the keychain.', () => import('./remove')),
  },
};
