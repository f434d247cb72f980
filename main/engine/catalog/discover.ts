import { readdir, realpath } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { splitPathList, variableOf } from '#platform/environment';
import { commandsIn } from '#shared/manifest/command';
import type { BrokenManifest, ExtensionEntry, ResourceEntry } from '#shared/manifest/entry';
import { highestOfEachType } from '#shared/manifest/listing';
import { manifestFileTypeOf } from '#shared/manifest/manifest-file';
import { parseVersion } from '#shared/manifest/version';
import { messageOf } from '#shared/problem/failure';
import { causeOfFileError, isMissing } from '#shared/problem/file-error';
import { isShown } from '#shared/run/log';
import type { Context } from '../context';
import { locateExecutable } from '../process/locate';
import type { Catalog } from './catalog';
import { createCatalog } from './create-catalog';
import type { LoadedManifests } from './load-manifest';
import { ownResources } from './own-resources';

// This runs at every start, and loading node:fs/promises takes longer than the search itself.
const followLinks = promisify(realpath.native);
const listFolder = promisify(readdir);

/** Drops missing folders, and folders that are links to an earlier one, as /bin and /usr/bin can be. */
async function distinctFolders(folders: readonly string[]): Promise<string[]> {
  const real = await Promise.all(
    folders.map((folder) => followLinks(folder).catch((error: unknown) => (isMissing(error) ? undefined : folder))),
  );
  return folders.filter((_, index) => real[index] !== undefined && real.indexOf(real[index]) === index);
}

async function listManifests(folder: string, { env, cwd, log }: Context): Promise<string[]> {
  const names = await listFolder(folder).catch((error: unknown) => {
    // PATH often has a folder of another user, which is no reason to warn at every start.
    const isOnPath = splitPathList(variableOf(env, 'PATH')).some((entry) => resolve(cwd, entry) === folder);
    const level = isOnPath ? 'info' : 'warn';
    if (!isMissing(error))
      log(level, `The folder '${folder}' is not searched for manifests: ${causeOfFileError(error)}.`);
    return [];
  });
  return names
    .filter(manifestFileTypeOf)
    .sort()
    .map((name) => join(folder, name));
}

/** The manifest files directly in the search folders, in the order of the search. */
async function findManifests(context: Context): Promise<string[]> {
  const folders = await distinctFolders(context.searchFolders);
  return (await Promise.all(folders.map((folder) => listManifests(folder, context)))).flat();
}

const executablesOf = ({ manifest }: ResourceEntry | ExtensionEntry): Set<string> =>
  new Set(commandsIn(manifest).map(({ command }) => command.executable));

/** Logs problems that did not stop a manifest from loading. */
async function logManifestWarnings(
  entries: readonly (ResourceEntry | ExtensionEntry)[],
  context: Context,
): Promise<void> {
  for (const { type, version } of entries) {
    if (parseVersion(version).kind !== 'date') continue;
    context.log(
      'warn',
      `${type} has the version ${version}. Dates as versions are deprecated: use a semantic version.`,
    );
  }
  // Looking for every executable is slow, so skip it unless the messages will be shown.
  if (!isShown('info', context.traceLevel)) return;
  for (const entry of entries) {
    for (const executable of executablesOf(entry)) {
      await locateExecutable(executable, entry.directory, context).catch((error: unknown) => {
        context.log('info', `${entry.type} in '${entry.path}' will fail when it runs. ${messageOf(error)}`);
      });
    }
  }
}

async function loadSearchFolders(context: Context): Promise<LoadedManifests[]> {
  context.log('debug', `Looking for manifests in: ${context.searchFolders.join(', ')}`);
  const loaded: LoadedManifests[] = [];
  const paths = await findManifests(context);
  if (paths.length === 0) return loaded;
  // Building the manifest models takes milliseconds, so they are loaded only if there are manifests.
  const { loadManifestFile } = await import('./load-manifest');
  for (const path of paths) loaded.push(await loadManifestFile(path, context));
  return loaded;
}

const extensionsIn = (loaded: readonly LoadedManifests[]): ExtensionEntry[] =>
  highestOfEachType(loaded.flatMap(({ extensions }) => extensions));

const brokenIn = (loaded: readonly LoadedManifests[]): BrokenManifest[] => loaded.flatMap(({ broken }) => broken ?? []);

/** Finds the extensions alone, in order of type name. None of them is run. */
export async function discoverExtensions(context: Context): Promise<Pick<Catalog, 'extensions' | 'broken'>> {
  const loaded = await loadSearchFolders(context);
  return { extensions: extensionsIn(loaded), broken: brokenIn(loaded) };
}

/** Finds what is installed: our own types, the manifests in the search folders, and those that extensions report. */
export async function discover(context: Context): Promise<Catalog> {
  const loaded = await loadSearchFolders(context);
  const extensions = extensionsIn(loaded);
  for (const extension of extensions) {
    const { loadDiscoveredBy } = await import('./from-extensions');
    loaded.push(...(await loadDiscoveredBy(extension, context)));
  }

  const outside = loaded.flatMap(({ resources }) => resources);
  await logManifestWarnings([...extensions, ...outside], context);
  return createCatalog({
    // Ours come first, so that they win a tie with the manifests of the same types that Microsoft's dsc installs.
    resources: [...ownResources(context.programFolder), ...outside],
    extensions,
    broken: brokenIn(loaded),
  });
}
