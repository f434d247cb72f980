import { readdir, realpath } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { foldersOnPath } from '#platform/environment';
import { commandsIn } from '#shared/manifest/command';
import type { BrokenManifest, ExtensionEntry, ResourceEntry } from '#shared/manifest/entry';
import { highestOfEachType } from '#shared/manifest/listing';
import { manifestFileTypeOf } from '#shared/manifest/manifest-file';
import { editionOf, POWERSHELL_EDITIONS } from '#shared/manifest/powershell';
import { sameType, typeKey } from '#shared/manifest/type-name';
import { parseVersion } from '#shared/manifest/version';
import { Failure, messageOf } from '#shared/problem/failure';
import { causeOfFileError, isMissing } from '#shared/problem/file-error';
import { isShown } from '#shared/run/log';
import { cached } from '#shared/value/once';
import type { Context } from '../context';
import { prefersMicrosoft } from '../powershell/own-types';
import { findPowerShell } from '../powershell/program';
import { locateExecutable } from '../process/locate';
import { warnOnFailure } from '../process/warn-on-failure';
import type { Catalog, ResourceQuery } from './catalog';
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

async function listManifests(folder: string, context: Context): Promise<string[]> {
  const names = await listFolder(folder).catch((error: unknown) => {
    // PATH often has a folder of another user, which is no reason to warn at every start.
    const level = foldersOnPath(context).has(folder) ? 'info' : 'warn';
    if (!isMissing(error))
      context.log(level, `The folder '${folder}' is not searched for manifests: ${causeOfFileError(error)}.`);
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

/** Our PowerShell types take the place of Microsoft's, unless the user has chosen those or we find no PowerShell for ours. */
async function chooseAmong(outside: readonly ResourceEntry[], context: Context): Promise<ResourceEntry[]> {
  const theirs = new Set<string>();
  for (const { type } of outside) {
    const edition = editionOf(type);
    if (edition && (prefersMicrosoft(context.env) || !(await findPowerShell(edition, context))))
      theirs.add(typeKey(type));
  }
  // Ours come first, so that they win a tie with the manifests of the same types that Microsoft's dsc installs.
  return [
    ...ownResources(context.programFolder).filter(({ type }) => !theirs.has(typeKey(type))),
    ...outside.filter(({ type }) => !editionOf(type) || theirs.has(typeKey(type))),
  ];
}

async function catalogOf(
  loaded: readonly LoadedManifests[],
  extensions: readonly ExtensionEntry[],
  context: Context,
): Promise<Catalog> {
  const resources = await chooseAmong(
    loaded.flatMap((each) => each.resources),
    context,
  );
  return createCatalog({ resources, extensions, broken: brokenIn(loaded) });
}

/** A module's manifest for one of its classes is generated from that class, and says less than we read there. */
async function withOwnSchema(entry: ResourceEntry, context: Context): Promise<ResourceEntry> {
  const { type, version, requireAdapter = '' } = entry;
  const edition = editionOf(requireAdapter);
  if (!edition || prefersMicrosoft(context.env) || !(await findPowerShell(edition, context))) return entry;
  const { listModuleResources } = await import('../powershell/modules');
  const read = await listModuleResources(edition, requireAdapter, context, type.split('/')[0]);
  const own = read.find((each) => sameType(each.type, type) && each.version === version);
  return own ? { ...entry, schema: own.schema, path: own.path } : entry;
}

async function loadShippedByModules(context: Context): Promise<LoadedManifests[]> {
  const paths = new Set<string>();
  for (const edition of POWERSHELL_EDITIONS) {
    if (!(await findPowerShell(edition, context))) continue;
    const search = (await import('../powershell/modules')).findShippedManifests(edition, context);
    const found = await warnOnFailure(
      search,
      `The modules of ${edition.name} are not searched for manifests.`,
      context,
    );
    for (const path of found ?? []) paths.add(path);
  }
  const loaded: LoadedManifests[] = [];
  for (const path of paths) {
    const shipped = await (await import('./load-manifest')).loadManifestFile(path, context);
    const resources: ResourceEntry[] = [];
    for (const entry of shipped.resources) resources.push(await withOwnSchema(entry, context));
    loaded.push({ ...shipped, resources });
  }
  return loaded;
}

/** Adds to the search folders what is slow to find: the manifests that extensions report, and those in PowerShell modules. */
async function searchFurther(
  first: readonly LoadedManifests[],
  context: Context,
): Promise<{ catalog: Catalog; isCached: boolean }> {
  const extensions = extensionsIn(first);
  const further: LoadedManifests[] = [];
  let isCached = false;
  for (const extension of extensions) {
    const discovered = await (await import('./from-extensions')).loadDiscoveredBy(extension, context);
    further.push(...discovered.loaded);
    isCached ||= discovered.isCached;
  }
  further.push(...(await loadShippedByModules(context)));
  await logManifestWarnings(
    further.flatMap(({ resources }) => resources),
    context,
  );
  return { catalog: await catalogOf([...first, ...further], extensions, context), isCached };
}

async function searchFirst(context: Context): Promise<LoadedManifests[]> {
  const loaded = await loadSearchFolders(context);
  await logManifestWarnings([...extensionsIn(loaded), ...loaded.flatMap(({ resources }) => resources)], context);
  return loaded;
}

/** Finds all that is installed, for a list of types. Every discover extension is asked afresh. */
export async function discover(context: Context): Promise<Catalog> {
  return (await searchFurther(await searchFirst(context), { ...context, bypassCache: true })).catalog;
}

/**
 * For a run or a call, which names the types that it needs. It starts with our own types and the search folders, and
 * searches further only when a type is missing. `resources` and `broken` then grow.
 *
 * @param isDirectCall A call of one installed program also takes the extensions' answers, kept or fresh, as in `dsc`.
 */
export async function discoverOnDemand(outer: Context, { isDirectCall = false } = {}): Promise<Catalog> {
  const first = await searchFirst(outer);
  let current = await catalogOf(first, extensionsIn(first), outer);
  const searches = new Map<boolean, ReturnType<typeof searchFurther>>();
  const search = async (bypassCache: boolean, context: Context): Promise<boolean> => {
    const { catalog, isCached } = await cached(searches, bypassCache, () =>
      searchFurther(first, { ...context, bypassCache }),
    );
    if (bypassCache || !searches.has(true)) current = catalog;
    return isCached;
  };

  async function find(query: ResourceQuery, context: Context): Promise<ResourceEntry> {
    const atHand = await current.findAtHand(query, context);
    const mayBeOutranked =
      isDirectCall &&
      atHand?.implementation === 'executable' &&
      current.extensions.some(({ manifest }) => manifest.discover);
    if (atHand && !mayBeOutranked) return atHand;
    const isCached = await search(context.bypassCache === true, context);
    try {
      return await current.find(query, context);
    } catch (error) {
      if (!isCached || !(error instanceof Failure) || error.kind === 'cancelled') throw error;
      await search(true, context);
      return current.find(query, context);
    }
  }

  return {
    get resources() {
      return current.resources;
    },
    get broken() {
      return current.broken;
    },
    extensions: current.extensions,
    find,
    findAtHand: (query, context) => current.findAtHand(query, context),
    offeredBy: (adapter, context) => current.offeredBy(adapter, context),
  };
}
