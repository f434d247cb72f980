import type { BrokenManifest, ResourceEntry } from '#shared/manifest/entry';
import { adaptersAmong, inListOrder } from '#shared/manifest/listing';
import { editionOf, ownEditionOf, POWERSHELL } from '#shared/manifest/powershell';
import { sameType, typeKey } from '#shared/manifest/type-name';
import { compareVersions, highestVersion } from '#shared/manifest/version';
import { parseRequirement, satisfies } from '#shared/manifest/version-requirement';
import { failure, Failure } from '#shared/problem/failure';
import { didYouMean } from '#shared/problem/suggest';
import type { Context } from '../context';
import { findPowerShell, missingPowerShell } from '../powershell/program';
import type { AdapterList } from './adapter-list';
import { countBroken, whyTypeIsSkipped } from './broken-manifests';
import type { Catalog, ResourceQuery } from './catalog';

const typesOf = (entries: readonly ResourceEntry[]): string[] => entries.map(({ type }) => type);

function installedModuleHint(type: string, seen: readonly ResourceEntry[]): string | undefined {
  const moduleOf = (name: string): string => name.slice(0, name.indexOf('/'));
  const isSibling = (entry: ResourceEntry): boolean =>
    editionOf(entry.requireAdapter) !== undefined && typeKey(moduleOf(entry.type)) === typeKey(moduleOf(type));
  const sibling = seen.find(isSibling);
  if (!sibling) return undefined;
  const list = `resource list "${moduleOf(sibling.type)}/*" --adapter ${sibling.requireAdapter}`;
  return `The module is installed, but has no such resource: '${list}' shows those that it has.`;
}

function notFoundHint(broken: readonly BrokenManifest[], noPowerShell: Failure | undefined): string {
  if (broken.length > 0) return countBroken(broken);
  const forManifests = 'Its manifest must be in a folder on PATH, or on DSC_RESOURCE_PATH if that is set.';
  const [cause] = noPowerShell?.diagnostics ?? [];
  return cause
    ? `${forManifests} If it is a PowerShell resource: ${cause.message} ${cause.hint}`
    : `${forManifests} A PowerShell module must be on PSModulePath.`;
}

/** Why the PowerShell that would run an adapter's types is not there, if it is not. */
async function checkPowerShell(adapter: ResourceEntry | undefined, context: Context): Promise<Failure | undefined> {
  const edition = ownEditionOf(adapter);
  return edition && (await findPowerShell(edition, context)) === undefined ? missingPowerShell(edition) : undefined;
}

/** The error that says which part of the query had no match. `seen` is every entry that the search saw. */
function notFound(
  { type, version, adapter }: ResourceQuery,
  seen: readonly ResourceEntry[],
  broken: readonly BrokenManifest[],
  noPowerShell?: Failure,
): Failure {
  const sameName = seen.filter((entry) => sameType(entry.type, type));
  if (sameName.length === 0) {
    return failure('not-found', `The resource type '${type}' was not found.`, {
      code: 'unknown-type',
      hint:
        whyTypeIsSkipped(type, broken) ??
        didYouMean(type, typesOf(seen)) ??
        installedModuleHint(type, seen) ??
        notFoundHint(broken, noPowerShell),
    });
  }
  const offered = sameName.filter((entry) => adapter === undefined || sameType(entry.requireAdapter ?? '', adapter));
  if (offered.length === 0) {
    const others = [...new Set(sameName.flatMap((entry) => entry.requireAdapter ?? []))];
    return failure('not-found', `The resource type '${type}' was not found through the adapter '${adapter ?? ''}'.`, {
      code: 'wrong-adapter',
      hint: others.length > 0 ? `It is offered by ${others.join(', ')}.` : 'It needs no adapter.',
    });
  }
  const versions = [...new Set(offered.map((entry) => entry.version))].sort(compareVersions);
  return failure('not-found', `The resource type '${type}' was not found in a version that meets '${version ?? ''}'.`, {
    code: 'unknown-version',
    hint: `Installed: ${versions.join(', ')}.`,
  });
}

const adapterNotFound = (adapter: string, type: string, adapters: readonly ResourceEntry[]): Failure =>
  failure('invalid', `The adapter '${adapter}', which is required for ${type}, was not found.`, {
    code: 'unknown-adapter',
    hint: didYouMean(adapter, typesOf(adapters)),
  });

function chooserFor({
  type,
  version,
  adapter,
}: ResourceQuery): (entries: readonly ResourceEntry[]) => ResourceEntry | undefined {
  const requirement = version === undefined ? undefined : parseRequirement(version);
  const matches = (entry: ResourceEntry): boolean =>
    sameType(entry.type, type) &&
    (!requirement || satisfies(entry.version, requirement)) &&
    (adapter === undefined || sameType(entry.requireAdapter ?? '', adapter));
  return (entries) => highestVersion(entries.filter(matches));
}

function adaptersToAsk({ type, adapter }: ResourceQuery, adapters: readonly ResourceEntry[]): readonly ResourceEntry[] {
  if (adapter === undefined) return adapters;
  const requested = adapters.find((entry) => sameType(entry.type, adapter));
  if (!requested) throw adapterNotFound(adapter, type, adapters);
  return [requested, ...adapters.filter((entry) => entry !== requested)];
}

/** `resources` is in discovery order, which breaks ties between manifests of the same type and version. */
export function createCatalog({
  resources,
  extensions,
  broken,
}: Pick<Catalog, 'resources' | 'extensions' | 'broken'>): Catalog {
  const adapters = adaptersAmong(resources);
  const byType = new Map<string, ResourceEntry[]>();
  for (const entry of resources) byType.set(typeKey(entry.type), [...(byType.get(typeKey(entry.type)) ?? []), entry]);
  const lists = new Map<string, Promise<AdapterList>>();

  async function loadList(adapter: ResourceEntry, context: Context): Promise<AdapterList> {
    // Ours check each module for changes, so their lists are never out of date.
    if (ownEditionOf(adapter)) return (await import('./adapter-list')).listAdapted(adapter, context);
    const key = `${typeKey(adapter.type)}@${adapter.version}`;
    for (let known = lists.get(key); known; known = lists.get(key)) {
      const list = await known;
      if (!list.isCached || !context.bypassCache) return list;
      if (lists.get(key) === known) break;
    }
    const list = import('./adapter-list').then(({ listAdapted }) => listAdapted(adapter, context));
    lists.set(key, list);
    // A cancelled listing says nothing about the adapter, so the next run asks again.
    list.catch(() => lists.delete(key));
    return list;
  }

  const offeredBy: Catalog['offeredBy'] = async (adapter, context) =>
    (await loadList(adapter, { ...context, bypassCache: true })).entries;

  async function findAtHand(query: ResourceQuery, context: Context): Promise<ResourceEntry | undefined> {
    const choose = chooserFor(query);
    const manifests = byType.get(typeKey(query.type)) ?? [];
    if (choose(manifests) || (manifests.length > 0 && query.adapter === undefined)) return choose(manifests);
    const isAsked = ({ type }: ResourceEntry): boolean =>
      sameType(type, query.adapter ?? editionOf(type)?.adapter ?? '');
    const { listOwnAdapted } = await import('./adapter-list');
    for (const adapter of adapters.filter((each) => ownEditionOf(each) && isAsked(each))) {
      const adapted = choose(await listOwnAdapted(adapter, context, query.type.split('/')[0]));
      if (adapted) return adapted;
    }
    return undefined;
  }

  async function find(query: ResourceQuery, context: Context): Promise<ResourceEntry> {
    const atHand = await findAtHand(query, context);
    if (atHand) return atHand;
    const choose = chooserFor(query);
    const manifests = byType.get(typeKey(query.type)) ?? [];
    if (manifests.length > 0 && query.adapter === undefined) throw notFound(query, manifests, broken);

    const candidates = adaptersToAsk(query, adapters);
    const noPowerShell = await checkPowerShell(
      candidates.find(({ type }) => sameType(type, query.adapter ?? POWERSHELL.adapter)),
      context,
    );
    if (noPowerShell && query.adapter !== undefined) throw new Failure('not-found', noPowerShell.diagnostics);
    for (const adapter of candidates.filter((each) => !ownEditionOf(each))) {
      const adapted = choose((await loadList(adapter, context)).entries);
      if (adapted) return adapted;
    }
    // A cached list may predate the type, so try again without the cache.
    const seen = [resources];
    for (const adapter of candidates) {
      // Here ours only supply near misses, so a fault in an unrelated module is not worth a warning.
      const offered = await offeredBy(adapter, ownEditionOf(adapter) ? { ...context, log: () => undefined } : context);
      const adapted = choose(offered);
      if (adapted) return adapted;
      seen.push(offered);
    }
    throw notFound(query, seen.flat(), broken, noPowerShell);
  }

  return { resources: inListOrder(resources), extensions, broken, findAtHand, find, offeredBy };
}
