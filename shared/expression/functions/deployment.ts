import { resourceId } from '../resource-id';
import type { Frame } from '../scope';
import { argumentError } from './argument-error';
import { defineFunction, optional, param } from './definition';
import { requireInt64 } from './numeric';
import { requireMachine, requireResults } from './system';

function refuseInUserFunction({ isInUserFunction }: Frame): void {
  if (!isInUserFunction) return;
  throw argumentError`cannot be called by a user function.`.with({
    code: 'misplaced-function',
    hint: 'Pass the value in as an argument.',
  });
}

export const deploymentFunctions = [
  defineFunction({
    name: 'parameters',
    categories: ['deployment'],
    summary: 'Reads a parameter of the document.',
    constraints: 'The parameter must be declared, and have a supplied or a default value.',
    notes: 'A secure parameter gives a secret. In a user function it reads the parameters of that function.',
    parameters: [param('name', 'string')],
    returns: 'string|number|boolean|object|array|null',
    given: 'With the parameter port set to 8443',
    examples: { "[parameters('port')]": 8443 },
    evaluate: async ([name], { scope: { parameters } }) => {
      if (!parameters?.declared.has(name)) {
        throw argumentError`finds no parameter ${name}.`.with({
          code: 'unknown-parameter',
          known: parameters?.declared ?? [],
          hint: parameters?.outerHint?.(name),
        });
      }
      const value = await parameters.read(name);
      if (value !== undefined) return value;
      throw argumentError`has no value for the parameter ${name}.`.with({
        code: 'missing-value',
        hint: parameters.outerHint?.(name) ?? 'Supply a value, or give the parameter a defaultValue.',
      });
    },
  }),
  defineFunction({
    name: 'variables',
    categories: ['deployment'],
    summary: 'Reads a variable of the document.',
    parameters: [param('name', 'string')],
    returns: 'array|boolean|number|object|string',
    given: 'With the variable site set to {"root": "/srv/www"}',
    examples: { "[variables('site').root]": '/srv/www' },
    evaluate: async ([name], frame) => {
      refuseInUserFunction(frame);
      const { variables } = frame.scope;
      const value = variables?.declared.has(name) ? await variables.read(name) : undefined;
      if (value !== undefined) return value;
      throw argumentError`finds no variable ${name}.`.with({
        code: 'unknown-variable',
        known: variables?.declared ?? [],
        hint: variables?.outerHint?.(name),
      });
    },
  }),
  defineFunction({
    name: 'context',
    categories: ['deployment'],
    summary: 'Describes the operating system and the security context of the run.',
    notes:
      '`os` has `family` (`Linux`, `macOS` or `Windows`), `version` and, where known, `edition`, `codename`, ' +
      '`bitness` and `architecture`. `security` is `elevated` or `restricted`.',
    parameters: [],
    returns: 'object',
    given: 'For an ordinary user on Linux',
    examples: { '[context().os.family]': 'Linux', '[context().security]': 'restricted' },
    evaluate: (_, { scope }) => requireMachine(scope).describe(),
  }),
  defineFunction({
    name: 'secret',
    categories: ['deployment'],
    summary: 'Fetches a secret from the keychain, the environment, or an installed secret extension.',
    constraints: 'One of them must know the name, and no two may disagree.',
    notes: 'An empty vault name means any vault. Whatever is computed from a secret is a secret too.',
    parameters: [param('name', 'string'), optional('vault', 'string'), optional('extension', 'string')],
    returns: 'string',
    given: 'With a secret named api-token',
    examples: { "[concat('Bearer ', secret('api-token'))]": '<secureValue>' },
    evaluate: ([name, vault, extension], { scope }) =>
      requireMachine(scope).secret(name, vault === '' ? undefined : vault, extension),
  }),
  defineFunction({
    name: 'copyIndex',
    categories: ['numeric'],
    summary: 'Gives the number of the current iteration of a copy loop, from 0.',
    constraints: 'It works only inside a copy loop, and takes an offset, a loop name, or a loop name and an offset.',
    parameters: [optional('loopOrOffset', 'string|integer'), optional('offset', 'integer')],
    returns: 'integer',
    given: 'In the third member of the loop named sites',
    examples: { '[copyIndex()]': 2, '[copyIndex(1)]': 3, "[copyIndex('sites', 8000)]": 8002 },
    evaluate: ([first, second], { scope: { loop } }) => {
      if (typeof first === 'bigint' && second !== undefined) throw argumentError`needs a loop name before the offset.`;
      if (typeof first === 'bigint' && first < 0n) throw argumentError`takes a negative offset only after a loop name.`;
      if (!loop) throw argumentError`works only inside a copy loop.`.with({ code: 'unavailable' });
      if (typeof first === 'string' && first !== loop.name) {
        throw argumentError`is not inside a loop named ${first}.`.with({
          known: loop.name === undefined ? [] : [loop.name],
        });
      }
      return requireInt64(BigInt(loop.index) + (typeof first === 'bigint' ? first : (second ?? 0n)));
    },
  }),
  defineFunction({
    name: 'resourceId',
    categories: ['resource'],
    summary: 'Gives the id by which dependsOn and reference name an instance.',
    parameters: [param('type', 'string'), param('name', 'string')],
    returns: 'string',
    examples: { "[resourceId('DscConsole/File', 'site config')]": 'DscConsole/File:site%20config' },
    evaluate: ([type, name]) => {
      if (type.split('/').length !== 2) throw argumentError`needs a type with exactly one '/', not ${type}.`;
      return resourceId(type, name);
    },
  }),
  defineFunction({
    name: 'reference',
    categories: ['resource'],
    summary: 'Gives the state of another instance.',
    notes: 'That is its actual state in get and test, and its state after the change in set. The caller runs after it.',
    parameters: [param('id', 'string')],
    returns: 'array|boolean|number|object|string',
    given: 'With a file instance named motd',
    examples: { "[reference(resourceId('DscConsole/File', 'motd')).path]": '/etc/motd' },
    evaluate: ([id], frame) => {
      refuseInUserFunction(frame);
      const state = requireResults(frame.scope).reference(id);
      if (state !== undefined) return state;
      throw argumentError`finds no result for ${id}.`.with({
        hint: 'Name an instance of the same document with resourceId(). One that was skipped has no result.',
      });
    },
  }),
];
