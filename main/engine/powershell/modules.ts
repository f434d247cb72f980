// The modules that are installed, as catalog entries. What is read from a module is kept until one of its files changes.
import { readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isWindows } from '#platform/environment';
import type { ResourceEntry } from '#shared/manifest/entry';
import { manifestFileTypeOf } from '#shared/manifest/manifest-file';
import { POWERSHELL, type PowerShellEdition } from '#shared/manifest/powershell';
import { isTypeName } from '#shared/manifest/type-name';
import { formatJson, tryParseJson } from '#shared/value/json';
import { toValue } from '#shared/value/plain';
import { asMap } from '#shared/value/value';
import { openCacheFile, readStamp } from '../cache-file';
import type { Context } from '../context';
import { perRun } from '../per-run';
import { warnOnFailure } from '../process/warn-on-failure';
import { findManifests, findModuleFolders } from './module-path';
import {
  byVersionDescending,
  moduleModel,
  NOT_FOUND,
  readModule,
  type ModuleResource,
  type PowerShellModule,
} from './read-module';

/** Raise it when a change to the readers gives other schemas. */
const READER_VERSION = 2;
/** How far below a module's folder its own manifests are looked for: a version, and two folders in that. */
const MANIFEST_DEPTH = 3;

const inMemory = perRun<{ module?: PowerShellModule }>();

async function isCurrent({ stamps }: PowerShellModule, isInRun: boolean): Promise<boolean> {
  const changes = await Promise.all(
    [...stamps].map(async ([path, stamp]) => (isInRun && stamp === NOT_FOUND) || stamp === (await readStamp(path))),
  );
  return changes.every(Boolean);
}

/** @param path The module's manifest. */
export async function loadModule(
  path: string,
  edition: PowerShellEdition,
  context: Context,
): Promise<PowerShellModule> {
  const known = inMemory(context, `${edition.program} ${path}`, () => ({}));
  if (known.module && (await isCurrent(known.module, true))) return known.module;
  const cache = openCacheFile({ subject: ['module', edition.program, path], inputs: READER_VERSION }, context);
  const kept = moduleModel.safeParse(tryParseJson((await cache?.read()) ?? '')).data;
  if (kept && (await isCurrent(kept, false))) return (known.module = kept);
  context.log('debug', `Reading the resources of '${path}'.`);
  known.module = await readModule(path, edition, context);
  await cache?.write(formatJson(toValue(known.module)));
  return known.module;
}

function capabilitiesOf({ kind, schema, exportArities }: ModuleResource): string[] {
  if (kind === 'Binary' || kind === 'Composite') return [];
  const handlesExist = asMap(schema.get('properties')).has('_exist');
  return [
    'get',
    'set',
    ...(handlesExist ? ['setHandlesExist'] : []),
    'test',
    ...(exportArities.length > 0 ? ['export'] : []),
  ];
}

const entryOf = (module: PowerShellModule, resource: ModuleResource, adapter: string): ResourceEntry => ({
  type: `${module.name}/${resource.name}`,
  kind: 'resource',
  version: module.version,
  implementation: 'adapted',
  capabilities: capabilitiesOf(resource),
  description: resource.description,
  tags: [],
  path: module.manifest,
  directory: dirname(module.manifest),
  requireAdapter: adapter,
  schema: resource.schema,
  author: module.author,
  implementedAs: resource.kind,
  properties: [...asMap(resource.schema.get('properties')).keys()],
});

/** PowerShell 7 sees the modules of Windows PowerShell too, but script resources there were not written for it. */
const isLeftToWindowsPowerShell = (edition: PowerShellEdition, { kind, file }: ModuleResource): boolean =>
  isWindows && edition === POWERSHELL && kind !== 'ClassBased' && /\\WindowsPowerShell\\/i.test(file);

/** Every version of each resource, in the order of the module path. With a `name`, only those of that module. */
export async function listModuleResources(
  edition: PowerShellEdition,
  adapter: string,
  context: Context,
  name?: string,
): Promise<ResourceEntry[]> {
  const manifests = await Promise.all((await findModuleFolders(edition, context, name)).map(findManifests));
  const entries: ResourceEntry[] = [];
  // Two versions can differ in their fourth part alone, and the first of a version wins.
  for (const path of manifests.flatMap((paths) => paths.sort(byVersionDescending))) {
    const module = await warnOnFailure(loadModule(path, edition, context), `The module '${path}' is skipped.`, context);
    if (!module) continue;
    for (const problem of module.problems) context.log('warn', problem);
    const offered = module.resources.filter((resource) => !isLeftToWindowsPowerShell(edition, resource));
    entries.push(
      ...offered.map((resource) => entryOf(module, resource, adapter)).filter(({ type }) => isTypeName(type)),
    );
  }
  return entries;
}

/** The manifests of DSC itself that modules ship, such as a `.dsc.resource.json`. */
export async function findShippedManifests(edition: PowerShellEdition, context: Context): Promise<string[]> {
  const search = async (folder: string, depth: number): Promise<string[]> => {
    const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
    const names = entries.map(({ name }) => name).sort();
    const folders = entries.flatMap((entry) => (depth > 0 && !entry.isFile() ? entry.name : [])).sort();
    const deeper = await Promise.all(folders.map((name) => search(join(folder, name), depth - 1)));
    return [...names.filter(manifestFileTypeOf).map((name) => join(folder, name)), ...deeper.flat()];
  };
  const searchModule = async (folder: string): Promise<string[]> =>
    (await findManifests(folder)).length > 0 ? search(folder, MANIFEST_DEPTH) : [];
  return (await Promise.all((await findModuleFolders(edition, context)).map(searchModule))).flat();
}
