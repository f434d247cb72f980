import { variableOf, type Environment } from '#platform/environment';
import type { Vault } from './vault';

const PREFIX = 'DSC_SECRET_';

/** Shells and CI services allow few characters in a variable's name, so `db-login` may also be `DB_LOGIN`. */
function variablesFor(name: string): string[] {
  const plain = name.replace(/\W/g, '_');
  return [name, plain, plain.toUpperCase()].map((spelling) => PREFIX + spelling);
}

export const environmentVault: Vault = {
  name: 'env',
  type: 'DscConsole/EnvironmentSecrets',
  // CI services set the variable to an empty string for a secret that is not defined.
  read: (name, { env }) =>
    Promise.resolve(
      variablesFor(name)
        .map((variable) => variableOf(env, variable))
        .find(Boolean),
    ),
};

export const namesInEnvironment = (env: Environment): string[] =>
  Object.keys(env)
    .filter((variable) => variable.startsWith(PREFIX) && variable !== PREFIX && env[variable])
    .map((variable) => variable.slice(PREFIX.length));
