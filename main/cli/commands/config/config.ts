import { subcommand, type Command } from '../../parsing/command';
import { noHistory, parameterOptions, runOptions } from './options';

const { parallel, only, keepGoing } = runOptions;

export const command: Command = {
  examples: {
    'Test a document, with one parameter changed': "config -p 'port: 8443' test -f web.dsc.yaml",
    "Preview it with one node's values": 'config --node web01 set -f web.dsc.yaml --what-if',
    'Apply it with the parameters in a file': 'config set -f web.dsc.yaml --parameters-file production.yaml',
  },
  options: {
    ...parameterOptions,
    // After the subcommand, -f is the document.
    parametersFile: { ...parameterOptions.parametersFile, flags: `-f, ${parameterOptions.parametersFile.flags}` },
    parallel,
    only,
    keepGoing,
    noHistory,
  },
  commands: {
    get: subcommand('Read the actual state of each instance.', () => import('./get')),
    test: subcommand('Compare each instance with its desired state.', () => import('./test')),
    plan: subcommand('Show what an apply would change, and optionally save that plan.', () => import('./plan')),
    apply: subcommand('Plan, ask, and change exactly what the plan shows.', () => import('./apply')),
    set: subcommand("Bring each instance to its desired state, as Microsoft's dsc does.", () => import('./set')),
    watch: subcommand('Test a document at an interval, and report or put right what drifts.', () => import('./watch')),
    export: subcommand('Write a document from the instances that exist.', () => import('./export')),
    validate: subcommand('Check a document without calling any resource.', () => import('./validate')),
    resolve: subcommand('Print the document as the resolve extensions leave it.', () => import('./resolve')),
    lint: subcommand('List every problem of a document, as the editor would.', () => import('./lint')),
    graph: subcommand('Print the instances and their dependencies.', () => import('./graph')),
    convert: subcommand('Write a document as YAML or JSON, or bring WinGet 0.2 to v3.', () => import('./convert')),
  },
};
