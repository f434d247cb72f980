import { subcommand, type Command } from '../../parsing/command';

export const command: Command = {
  examples: {
    'See which types are installed': 'resource list',
    'Read the state of a file': "resource get -r DscConsole/File -i 'path: /etc/motd'",
  },
  commands: {
    list: subcommand('List the installed resource types.', () => import('./list')),
    get: subcommand('Read the actual state of an instance.', () => import('./get')),
    test: subcommand('Compare an instance with a desired state.', () => import('./test')),
    set: subcommand('Bring an instance to a desired state.', () => import('./set')),
    delete: subcommand('Remove an instance.', () => import('./delete')),
    export: subcommand('Write a document from the instances that exist.', () => import('./export')),
    schema: subcommand("Print the JSON Schema of a type's properties.", () => import('./schema')),
    explain: subcommand('Describe a type and its properties.', () => import('./explain')),
    check: subcommand('Hold a resource to the contract, on one instance.', () => import('./check')),
  },
};
