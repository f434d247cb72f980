import { delimiter, join, resolve } from 'node:path';

export type Environment = Readonly<Record<string, string | undefined>>;

export const isWindows = process.platform === 'win32';

// Windows ignores the letter case of variable names. `process.env` does so too, but a copy of it does not.
const nameKey = (name: string): string => (isWindows ? name.toUpperCase() : name);

export function variableOf(env: Environment, name: string): string | undefined {
  if (Object.hasOwn(env, name)) return env[name];
  return isWindows ? Object.entries(env).find(([key]) => nameKey(key) === nameKey(name))?.[1] : undefined;
}

/** A copy with these variables set. On Windows they replace any whose names differ only in case. */
export function withVariables(env: Environment, changes: Environment): Environment {
  if (!isWindows) return { ...env, ...changes };
  const changed = new Set(Object.keys(changes).map(nameKey));
  return { ...Object.fromEntries(Object.entries(env).filter(([name]) => !changed.has(nameKey(name)))), ...changes };
}

/** Whether the variable holds a secret meant for this program only, which child processes must not inherit. */
export const isOwnSecret = (name: string): boolean => /^DSC_(SECRET_|CONSOLE_TOKEN$)/i.test(name);

export function withoutOwnSecrets(env: Environment): Environment {
  if (!Object.keys(env).some(isOwnSecret)) return env;
  return Object.fromEntries(Object.entries(env).filter(([name]) => !isOwnSecret(name)));
}

/** The folders of a list such as `PATH`. */
export const splitPathList = (list = ''): string[] =>
  list
    .split(delimiter)
    .map((folder) => (isWindows ? folder.replaceAll('"', '') : folder))
    .filter((folder) => folder !== '');

/** The full path of a program in System32, so that nothing on `PATH` can shadow it. */
export const windowsProgram = (name: string, env: Environment): string =>
  join(variableOf(env, 'SystemRoot') ?? 'C:\\Windows', 'System32', name);

interface ProcessContext {
  readonly cwd: string;
  readonly env: Environment;
}

/** The folder in which a document's relative paths start. */
export const configRootOf = ({ cwd, env }: ProcessContext): string => resolve(cwd, env.DSC_CONFIG_ROOT ?? '');

/** The folders of `PATH`, each made absolute. */
export const foldersOnPath = ({ cwd, env }: ProcessContext): Set<string> =>
  new Set(splitPathList(variableOf(env, 'PATH')).map((folder) => resolve(cwd, folder)));
