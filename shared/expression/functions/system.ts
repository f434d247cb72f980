import type { Machine, Results, Scope } from '../scope';
import { argumentError } from './argument-error';
import { defineFunction, optional, param } from './definition';

export function requireMachine({ machine }: Scope): Machine {
  if (!machine) throw argumentError`has no value until the document runs on a machine.`.with({ code: 'unavailable' });
  return machine;
}

export function requireResults({ results }: Scope): Results {
  if (results) return results;
  throw argumentError`needs the results of instances, and this value is evaluated before any has run.`.with({
    code: 'unavailable',
    hint: 'Call it in properties, a condition or an output.',
  });
}

export const systemFunctions = [
  defineFunction({
    name: 'envvar',
    categories: ['system'],
    summary: 'Reads an environment variable.',
    notes: 'A variable that is not set is an error. `DSC_CONFIG_ROOT` is the folder of the document.',
    parameters: [param('name', 'string')],
    returns: 'string',
    given: 'For a document in /srv/config',
    examples: { "[envvar('DSC_CONFIG_ROOT')]": '/srv/config' },
    evaluate: ([name], { scope }) => {
      const value = requireMachine(scope).environmentVariable(name);
      if (value === undefined) throw argumentError`finds no environment variable ${name}.`;
      return value;
    },
  }),
  defineFunction({
    name: 'systemRoot',
    categories: ['system'],
    summary: 'Gives the root folder of the system that is being configured.',
    notes: 'That is the value of `--system-root`, or else `/` or the system drive.',
    parameters: [],
    returns: 'string',
    given: 'On Linux or macOS',
    examples: { "[path(systemRoot(), 'etc')]": '/etc' },
    evaluate: (_, { scope }) => requireMachine(scope).systemRoot,
  }),
  defineFunction({
    name: 'tryWhich',
    categories: ['system'],
    summary: 'Gives the full path of a program on PATH, or null if there is none.',
    notes: 'Links are not resolved.',
    parameters: [param('program', 'string')],
    returns: 'string|null',
    given: 'With git installed, but not svn',
    examples: { "[tryWhich('git')]": '/usr/bin/git', "[tryWhich('svn')]": null },
    evaluate: async ([program], { scope }) => (await requireMachine(scope).which(program)) ?? null,
  }),
  defineFunction({
    name: 'stdout',
    categories: ['system'],
    summary: 'Gives what an import extension printed.',
    notes: 'It works only in the `output` expression of the manifest of that extension.',
    parameters: [],
    returns: 'string',
    given: 'After the extension printed {"document": "resources: []"}',
    examples: { '[json(stdout()).document]': 'resources: []' },
    evaluate: (_, { scope }) => {
      if (scope.stdout !== undefined) return scope.stdout;
      throw argumentError`works only in the output expression of an import extension.`.with({
        code: 'misplaced-function',
      });
    },
  }),
  defineFunction({
    name: 'stateChanged',
    categories: ['system'],
    summary: 'Tells whether set has changed an instance in this run.',
    notes:
      'The caller runs after that instance. In get, test and export the call is an error, or false under the directive `assumeUnchanged`.',
    parameters: [param('id', 'string')],
    returns: 'boolean',
    given: 'After set changed the file instance motd',
    examples: { "[stateChanged(resourceId('DscConsole/File', 'motd'))]": true },
    evaluate: ([id], { scope }) => {
      const changed = requireResults(scope).stateChanged(id);
      if (changed !== undefined) return changed;
      throw argumentError`cannot tell about ${id}, which has not been set in this run.`.with({
        hint: "It needs an instance that exists and was not skipped. To get or test such a document, add 'directives: { assumeUnchanged: true }'.",
      });
    },
  }),
  defineFunction({
    name: 'restartRequired',
    categories: ['system'],
    summary: 'Tells whether an earlier instance of this run has asked for a restart.',
    constraints: "The kind is 'system' without a name, or 'service' or 'process' with one.",
    parameters: [param('kind', 'string'), optional('name', 'string')],
    returns: 'boolean',
    given: 'After an instance asked for a restart of nginx',
    examples: { "[restartRequired('service', 'nginx')]": true, "[restartRequired('system')]": false },
    evaluate: ([kind, name], { scope }) => {
      if (kind !== 'system' && kind !== 'service' && kind !== 'process') {
        throw argumentError`takes the kind 'system', 'service' or 'process', not ${kind}.`;
      }
      if ((kind === 'system') !== (name === undefined)) {
        throw argumentError`needs a name for a service or a process, and none for the system.`;
      }
      return requireResults(scope).restartRequired(kind, name);
    },
  }),
];
