import type { BrokenManifest, ResourceEntry } from '#shared/manifest/entry';
import { adaptersAmong, inListOrder } from '#shared/manifest/listing';
import { sameType, typeKey } from '#shared/manifest/type-name';
import { compareVersions, highestVersion } from '#shared/manifest/version';
import { parseRequirement, satisfies } from '#shared/manifest/version-requirement';
import { failure, type Failure } from '#shared/problem/failure';
import { didYouMean } from '#shared/problem/suggest';
import type { Context } from '../context';
import type { AdapterList } from './adapter-list';
import { countBroken, whyTypeIsSkipped } from './broken-manifests';
import type { Catalog, ResourceQuery } from './catalog';

const typesOf = (entries: readonly ResourceEntry[]): string[] => entries.map(({ type }) => type);

const notFoundHint = (broken: readonly BrokenManifest[]): string =>
  broken.length > 0
    ? countBroken(broken)
    : 'Its manifest must be in a folder on PATH, or on DSC_RESOURCE_PATH if that is set.';

/** The error that says which part of the query had no match. `seen` is every entry that the search saw. */
function notFound(
  { type, version, adapter }: ResourceQuery,
  seen: readonly ResourceEntry[],
  broken: readonly BrokenManifest[],
): Failure {
  const sameName = seen.filter((entry) => sameType(entry.type, type));
  if (sameName.length === 0) {
    return failure('not-found', `The resource type '${type}' was not found.`, {
      code: 'unknown-type',
      hint: whyTypeIsSkipped(type, broken) ?? didYouMean(type, typesOf(seen)) ?? notFoundHint(broken),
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

  async function find(query: ResourceQuery, context: Context): Promise<ResourceEntry> {
    const choose = chooserFor(query);
    const manifests = byType.get(typeKey(query.type)) ?? [];
    const declared = choose(manifests);
    if (declared) return declared;
    if (manifests.length > 0 && query.adapter === undefined) throw notFound(query, manifests, broken);

    const candidates = adaptersToAsk(query, adapters);
    for (const adapter of candidates) {
      const adapted = choose((await loadList(adapter, context)).entries);
      if (adapted) return adapted;
    }
    // A cached list may predate the type, so try again without the cache.
    const seen = [resources];
    for (const adapter of candidates) {
      const offered = await offeredBy(adapter, context);
      const adapted = choose(offered);
      if (adapted) return adapted;
      seen.push(offered);
    }
    throw notFound(query, seen.flat(), broken);
  }

  return { resources: inListOrder(resources), extensions, broken, find, offeredBy };
}
