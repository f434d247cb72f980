import { subcommand, type Command } from '../../parsing/command';

export const command: Command = {
  details:
    'Layers are parameter files beside a document: Default/parameters.yaml, TYPE/VALUE/parameters.yaml and ' +
    "Node/NAME/parameters.yaml. The file dsc-console.yaml, in the document's folder or above it, lists the scope " +
    'types and the nodes.',
  examples: {
    'See what one node gets, and from where': 'scope resolve -f web.dsc.yaml --node web01',
    'Find misspelt flags in every layer': 'scope check -f web.dsc.yaml',
  },
  commands: {
    resolve: subcommand("Print a node's parameter values, and the source of each.", () => import('./resolve')),
    check: subcommand("Check every layer against the document's parameters.", () => import('./check')),
    schema: subcommand("Print the JSON Schema of a document's parameter values.", () => import('./schema')),
  },
};
