import type { ResourceEntry } from '#shared/manifest/entry';
import { adaptersAmong, inListOrder } from '#shared/manifest/listing';
import { sameType, typeKey } from '#shared/manifest/type-name';
import { highestVersion } from '#shared/manifest/version';
import { parseRequirement, satisfies } from '#shared/manifest/version-requirement';
import type { Context } from '../context';
import type { AdapterList } from './adapter-list';
import type { Catalog, ResourceQuery } from './catalog';
import { adapterNotFound, notFound } from './not-found';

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

  async function listOf(adapter: ResourceEntry, context: Context): Promise<AdapterList> {
    const key = `${typeKey(adapter.type)}@${adapter.version}`;
    for (let known = lists.get(key); known; known = lists.get(key)) {
      const list = await known;
      if (!list.wasKept || !context.bypassCache) return list;
      if (lists.get(key) === known) break;
    }
    const list = import('./adapter-list').then(({ listAdapted }) => listAdapted(adapter, context));
    lists.set(key, list);
    // A cancelled listing says nothing about the adapter, so the next run asks again.
    list.catch(() => lists.delete(key));
    return list;
  }

  const offeredBy: Catalog['offeredBy'] = async (adapter, context) =>
    (await listOf(adapter, { ...context, bypassCache: true })).entries;

  async function find(query: ResourceQuery, context: Context): Promise<ResourceEntry> {
    const choose = chooserFor(query);
    const manifests = byType.get(typeKey(query.type)) ?? [];
    const declared = choose(manifests);
    if (declared) return declared;
    if (manifests.length > 0 && query.adapter === undefined) throw notFound(query, manifests, broken);

    const candidates = adaptersToAsk(query, adapters);
    for (const adapter of candidates) {
      const adapted = choose((await listOf(adapter, context)).entries);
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
