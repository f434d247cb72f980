// Where an edition of PowerShell looks for modules, and which modules are there.
import { readdir } from 'node:fs/promises';
import { basename, delimiter, join, resolve } from 'node:path';
import { foldersOnPath, isWindows, splitPathList, variableOf } from '#platform/environment';
import { MODULE_PATH_OVERRIDE, type PowerShellEdition } from '#shared/manifest/powershell';
import { A_DAY_MS, openCacheFile, readStamp } from '../cache-file';
import type { Context } from '../context';
import { perRun } from '../per-run';
import { requirePowerShell } from './program';
import { hostsOf } from './run-hosts';

const VERSION_FOLDER = /^\d+(?:\.\d+){1,3}$/;

const usualPaths = perRun<{ path?: Promise<string> }>();

/** Only PowerShell knows its own folders, which its settings and a redirected Documents folder can move. */
async function askModulePath(edition: PowerShellEdition, context: Context): Promise<string> {
  const executable = await requirePowerShell(edition, context);
  const variables = ['PSModulePath', 'HOME', 'USERPROFILE', 'XDG_DATA_HOME'].map((name) =>
    variableOf(context.env, name),
  );
  const inputs = [executable, await readStamp(executable), variables];
  const cache = openCacheFile({ subject: ['module path', edition.program], inputs, maxAgeMs: A_DAY_MS }, context);
  const kept = await cache?.read();
  if (kept !== undefined) return kept;
  const path = await hostsOf(context).use(edition, context, (host) => Promise.resolve(host.modulePath));
  await cache?.write(path);
  return path;
}

/** Fills in the variables of a `psmodulepath`. The text is never run as PowerShell. */
function expandVariables(text: string, usual: string, { env }: Context): string {
  return text.replace(/\$env:(\w+)|\$\{env:([^}]+)\}|\$(HOME)\b/gi, (_, plain?: string, braced?: string) => {
    const name = plain ?? braced ?? (isWindows ? 'USERPROFILE' : 'HOME');
    return name.toLowerCase() === 'psmodulepath' ? usual : (variableOf(env, name) ?? '');
  });
}

/** The value of `PSModulePath` for a call: PowerShell's own, after the folders that were named for resources. */
export async function readModulePath(edition: PowerShellEdition, context: Context): Promise<string> {
  const { env, cwd, searchFolders } = context;
  const known = usualPaths(context, edition.program, () => ({}));
  // PowerShell may be installed by a later instance, so a failure is not remembered.
  const own = await (known.path ??= askModulePath(edition, context)).catch((error: unknown) => {
    known.path = undefined;
    throw error;
  });
  const programs = foldersOnPath(context);
  const usual = [...searchFolders.filter((folder) => !programs.has(folder)), own].join(delimiter);
  const given = env[MODULE_PATH_OVERRIDE];
  const path = given === undefined ? usual : expandVariables(given, usual, context);
  return hostsOf(context).withAddedFolders(
    'PSModulePath',
    splitPathList(path)
      .map((folder) => resolve(cwd, folder))
      .join(delimiter),
  );
}

export const listFolder = (folder: string): Promise<string[]> =>
  readdir(folder).then(
    (names) => names.sort(),
    () => [],
  );

/** The folder of each module on the path, or of each that has this name. */
export async function findModuleFolders(
  edition: PowerShellEdition,
  context: Context,
  name?: string,
): Promise<string[]> {
  const roots = splitPathList(await readModulePath(edition, context));
  const foldersIn = async (root: string): Promise<string[]> =>
    (await listFolder(root))
      .filter((each) => each.toLowerCase() === (name ?? each).toLowerCase())
      .map((each) => join(root, each));
  return (await Promise.all(roots.map(foldersIn))).flat();
}

/** The manifests in a module's folder: its own, and one in the folder of each version. */
export async function findManifests(folder: string): Promise<string[]> {
  const wanted = `${basename(folder)}.psd1`.toLowerCase();
  const manifestIn = (parent: string, names: readonly string[]): string[] =>
    names.filter((name) => name.toLowerCase() === wanted).map((name) => join(parent, name));
  const names = await listFolder(folder);
  const versions = names.filter((name) => VERSION_FOLDER.test(name)).map((name) => join(folder, name));
  const versioned = await Promise.all(versions.map(async (version) => manifestIn(version, await listFolder(version))));
  return [...manifestIn(folder, names), ...versioned.flat()];
}
