import { startStopwatch } from '#platform/clock';
import { failure } from '#shared/problem/failure';
import { toMap } from '#shared/value/plain';
import { isMap } from '#shared/value/value';
import { unlessWhatIf } from '../../../apply/writer-lock';
import { discoverOnDemand } from '../../../engine/catalog/discover';
import { exportDocument, exportedInstances } from '../../../engine/resource/exported';
import { perform, propertiesOf, refuseGroup } from '../../../engine/run/call-resource';
import { outputFormat, printValue, printValues } from '../../output/print';
import { defineCommand, subcommand, type Command } from '../../parsing/command';
import { flag } from '../../parsing/options';
import { whatIfOption } from '../what-if';
import { callOptions, findResource, prepareCall, typeOptions } from './call';

const getCommand = defineCommand({
  details: 'The format pass-through prints the bare state, and json-array prints those of --all as one array.',
  examples: {
    'Read the state of a file': "resource get -r DscConsole/File -i 'path: /etc/motd'",
    'A type that needs no input': 'resource get -r Microsoft/OSInfo -o pass-through',
    'Read every instance': 'resource get -r Microsoft/Process --all -o json-array',
  },
  options: {
    ...callOptions,
    all: flag('-a, --all', 'Read every instance that exists, with no input.'),
    format: outputFormat(['pass-through', 'json-array']),
  },
  async run({ all, format, ...options }, session) {
    const { stdout, context } = session;
    if (all) {
      const { resource } = await prepareCall({ ...options, input: undefined, file: undefined }, session);
      refuseGroup(resource.entry, 'export');
      const states = await resource.export({}, context);
      if (format === 'json-array') return printValue(stdout, states, 'json');
      const results = states.map((actualState) => toMap({ actualState }));
      return printValues(stdout, results, format === 'pass-through' ? 'json' : format);
    }

    if (format === 'json-array') throw failure('argument', "The format 'json-array' needs '--all'.");
    const result = await perform('get', await prepareCall(options, session), context);
    if (format !== 'pass-through') return printValue(stdout, result, format);
    return printValue(stdout, isMap(result) ? (result.get('actualState') ?? null) : result, 'json');
  },
});

const testCommand = defineCommand({
  details: "It changes nothing. The exit code is 0 either way: read 'inDesiredState' in the result.",
  examples: { "Check a file's mode": `resource test -r DscConsole/File -i '{path: /etc/motd, mode: "0644"}'` },
  options: { ...callOptions, format: outputFormat() },
  async run(options, session) {
    const call = await prepareCall(options, session, { needsInput: true });
    await printValue(session.stdout, await perform('test', call, session.context), options.format);
  },
});

const setCommand = defineCommand({
  details: "It changes this machine. Unlike 'config set', it calls the resource even if the state matches already.",
  examples: {
    'See what would change': "resource set -r DscConsole/File -i '{path: /etc/motd, content: Welcome}' --what-if",
    'Take the desired state from a file': 'resource set -r DscConsole/File -f motd.yaml',
  },
  options: { ...callOptions, whatIf: whatIfOption, format: outputFormat() },
  async run(options, session) {
    const call = await prepareCall(options, session, { needsInput: true });
    const result = await unlessWhatIf(
      options.whatIf,
      `setting a ${call.resource.entry.type}`,
      session.context,
      (context) => perform(options.whatIf ? 'preview' : 'set', call, context),
    );
    await printValue(session.stdout, result, options.format);
  },
});

const deleteCommand = defineCommand({
  details: 'It changes this machine and prints nothing. With --what-if, a resource may say what it would remove.',
  examples: { 'Remove a file': "resource delete -r DscConsole/File -i 'path: /etc/motd'" },
  options: { ...callOptions, whatIf: whatIfOption, format: outputFormat() },
  async run(options, session) {
    const call = await prepareCall(options, session);
    refuseGroup(call.resource.entry, 'delete');
    const { whatIf } = options;
    const printed = await unlessWhatIf(whatIf, `deleting a ${call.resource.entry.type}`, session.context, (context) =>
      call.resource.delete({ input: propertiesOf(call), whatIf }, context),
    );
    if (printed !== undefined) await printValue(session.stdout, printed, options.format);
  },
});

const exportCommand = defineCommand({
  details: 'The input, if there is any, is a filter.',
  examples: { 'Save the installed packages': 'resource export -r DSC.PackageManagement/Apt -o yaml > apt.dsc.yaml' },
  options: { ...callOptions, format: outputFormat() },
  async run(options, session) {
    const { context, stdout } = session;
    const { resource, input } = await prepareCall(options, session);
    refuseGroup(resource.entry, 'export');
    const elapsed = startStopwatch();
    const states = await resource.export({ input }, context);
    const instances = exportedInstances(resource.entry, states, elapsed(), context);
    await printValue(stdout, exportDocument(instances), options.format);
  },
});

const schemaCommand = defineCommand({
  examples: { 'See which properties a type has': 'resource schema -r DscConsole/File -o yaml' },
  options: { ...typeOptions, format: outputFormat() },
  async run(options, { context, stdout }) {
    const resource = await findResource(options, await discoverOnDemand(context, { isDirectCall: true }), context);
    const schema = await resource.schema(context);
    if (!schema) throw failure('failed', `${resource.entry.type} has no schema.`);
    await printValue(stdout, schema, options.format);
  },
});

export const command: Command = {
  examples: {
    'See which types are installed': 'resource list',
    'Read the state of a file': "resource get -r DscConsole/File -i 'path: /etc/motd'",
  },
  commands: {
    list: subcommand('List the installed resource types.', () => import('./list')),
    get: subcommand('Read the actual state of an instance.', getCommand),
    test: subcommand('Compare an instance with a desired state.', testCommand),
    set: subcommand('Bring an instance to a desired state.', setCommand),
    delete: subcommand('Remove an instance.', deleteCommand),
    export: subcommand('Write a document from the instances that exist.', exportCommand),
    schema: subcommand("Print the JSON Schema of a type's properties.", schemaCommand),
    explain: subcommand('Describe a type and its properties.', () => import('./explain')),
    check: subcommand('Hold a resource to the contract, on one instance.', () => import('./check')),
  },
};
