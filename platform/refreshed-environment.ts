import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { isWindows, splitPathList, variableOf, windowsProgram, withVariables, type Environment } from './environment';
import type { SpawnContext } from './find-executable';
import { makeTemporaryFolder } from './make-folder';
import { runProcess } from './run-process';

const MACHINE_KEY = 'HKLM\\SYSTEM\\CurrentControlSet\\Control\\Session Manager\\Environment';
const USER_KEY = 'HKCU\\Environment';
/** A value in a .reg file: a plain string, or `hex(2)`, the bytes of a REG_EXPAND_SZ with `%NAME%` references. */
const EXPORTED_VALUE = /^"((?:[^"\\]|\\.)*)"=(?:"((?:[^"\\]|\\.)*)"|hex\(2\):([\da-f,\\\s]*))/gm;

const unescape = (text: string): string => text.replace(/\\(.)/g, '$1');

/** `reg query` would print in the console's code page, which loses letters. An exported file is always UTF-16. */
async function exportKey(key: string, { env, cwd }: SpawnContext): Promise<string> {
  const folder = await makeTemporaryFolder('dsc-environment-');
  try {
    const file = join(folder, 'key.reg');
    const executable = windowsProgram('reg.exe', env);
    const { exitCode } = await runProcess({
      executable,
      args: ['export', key, file, '/y'],
      env,
      cwd,
      timeoutSeconds: 60,
    });
    return exitCode === 0 ? await readFile(file, 'utf16le') : '';
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** The variables of an exported key. Those that are plain are known before the others are expanded, as at sign-in. */
function variablesIn(exported: string, outer: Environment): Environment {
  const plain: Record<string, string> = {};
  const templates: [string, string][] = [];
  for (const [, name = '', text, hex = ''] of exported.matchAll(EXPORTED_VALUE)) {
    if (text !== undefined) plain[unescape(name)] = unescape(text);
    else templates.push([unescape(name), Buffer.from(hex.replace(/[^\da-f]/g, ''), 'hex').toString('utf16le')]);
  }
  // Drop USERNAME: the machine's key sets it to SYSTEM, which is true only for services.
  const { USERNAME: _serviceAccount, ...variables } = plain;
  const known = withVariables(withVariables(outer, Object.fromEntries(templates)), variables);
  const expand = (text: string, scope: Environment): string =>
    text.replace(/%([^%]+)%/g, (whole, name: string) => variableOf(scope, name) ?? whole);
  const expanded = templates.map(
    ([name, text]) => [name, expand(expand(text, known), outer).replaceAll('\0', '')] as const,
  );
  return { ...variables, ...Object.fromEntries(expanded) };
}

/** The environment with the variables that the registry holds now, as after an installer. Elsewhere it is unchanged. */
export async function refreshedEnvironment(host: SpawnContext): Promise<Environment> {
  if (!isWindows) return host.env;
  const [machineKey, userKey] = await Promise.all([exportKey(MACHINE_KEY, host), exportKey(USER_KEY, host)]);
  const machine = variablesIn(machineKey, host.env);
  const withMachine = withVariables(host.env, machine);
  const user = variablesIn(userKey, withMachine);
  // Folders that only this process had are kept, at the end: resources of the run may be in them.
  const folders = [machine, user, host.env].flatMap((env) => splitPathList(variableOf(env, 'PATH')));
  return withVariables(withVariables(withMachine, user), { Path: [...new Set(folders)].join(';') });
}
