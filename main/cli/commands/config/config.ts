import { REPORT_FORMATS } from '#shared/render/report';
import { EXIT } from '../../exit-code';
import { outputFormat } from '../../output/print';
import { defineCommand, subcommand, type Command } from '../../parsing/command';
import { flag } from '../../parsing/options';
import { whatIfOption } from '../what-if';
import { noHistory, parameterOptions, runOptions } from './options';
import { runDocument } from './run-document';

const getCommand = defineCommand({
  examples: {
    'Read the state of everything in a document': 'config get -f web.dsc.yaml',
    'Read one instance, as indented JSON': "config get -f web.dsc.yaml --only 'Site config' -o pretty-json",
  },
  options: { ...runOptions, format: outputFormat() },
  async run(options, session) {
    await runDocument('get', options, session);
  },
});

const testCommand = defineCommand({
  details: 'It changes nothing. Drift is a result and not a failure, so the exit code is 0 unless you ask otherwise.',
  examples: {
    'See what has drifted': 'config test -f web.dsc.yaml -o diff',
    'Fail a pipeline when something has': 'config test -f web.dsc.yaml --fail-on-drift',
  },
  options: {
    ...runOptions,
    failOnDrift: flag('--fail-on-drift', `Exit with ${EXIT.drift} if any instance is not in its desired state.`),
    format: outputFormat(['diff', ...REPORT_FORMATS]),
  },
  async run(options, session) {
    const { counts } = await runDocument('test', options, session);
    return options.failOnDrift && counts.differs > 0 ? EXIT.drift : EXIT.success;
  },
});

const setCommand = defineCommand({
  details:
    "It changes this machine, and makes no plan first: for that, use 'config apply'. After a failure it still prints what was done.",
  examples: {
    'See what it would do': 'config set -f web.dsc.yaml --what-if -o diff',
    'Apply it': 'config set -f web.dsc.yaml -o diff',
    'Apply one instance and what it depends on': "config set -f web.dsc.yaml --only 'Site config'",
  },
  options: {
    ...runOptions,
    whatIf: whatIfOption,
    noHistory,
    format: outputFormat(['diff', ...REPORT_FORMATS]),
  },
  async run(options, session) {
    await runDocument(options.whatIf ? 'preview' : 'set', options, session);
  },
});

const exportCommand = defineCommand({
  details: 'Each instance of the document names a type to export. Its properties, if it has any, are a filter.',
  examples: { 'Save what exists as a new document': 'config export -f types.dsc.yaml -o yaml > current.dsc.yaml' },
  options: { ...runOptions, format: outputFormat() },
  async run(options, session) {
    await runDocument('export', options, session);
  },
});

const { parallel, only, keepGoing } = runOptions;

export const command: Command = {
  examples: {
    'Test a document, with one parameter changed': "config -p 'port: 8443' test -f web.dsc.yaml",
    "Plan it with one node's values": 'config --node web01 plan -f web.dsc.yaml',
    'Apply it with the parameters in a file': 'config apply -f web.dsc.yaml --parameters-file production.yaml',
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
    get: subcommand('Read the actual state of each instance.', getCommand),
    test: subcommand('Compare each instance with its desired state.', testCommand),
    plan: subcommand('Show what an apply would change, and optionally save that plan.', () => import('./plan')),
    apply: subcommand('Plan, ask, and change exactly what the plan shows.', () => import('./apply')),
    set: subcommand("Bring each instance to its desired state, as Microsoft's dsc does.", setCommand),
    watch: subcommand('Test a document at an interval, and report or put right what drifts.', () => import('./watch')),
    export: subcommand('Write a document from the instances that exist.', exportCommand),
    validate: subcommand('Check a document without calling any resource.', () => import('./validate')),
    resolve: subcommand('Print the document as the resolve extensions leave it.', () => import('./resolve')),
    lint: subcommand('List every problem of a document, as the editor would.', () => import('./lint')),
    graph: subcommand('Print the instances and their dependencies.', () => import('./graph')),
    convert: subcommand('Write a document as YAML or JSON, or bring WinGet 0.2 to v3.', () => import('./convert')),
  },
};
