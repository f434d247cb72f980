import { referenceTo } from '#shared/ipc/catalog';
import type { KnownType } from '#shared/language/analysis/known-type';
import type { ResourceEntry } from '#shared/manifest/entry';
import { offersTypes, ownEditionOf } from '#shared/manifest/powershell';
import type { ValueMap } from '#shared/value/value';
import { useEffect, useMemo } from 'react';
import { create } from 'zustand';
import { useCatalog } from '../../stores/catalog/catalog-store';
import { keyOfType, keyOfVersion, listTypes, type Filters, type ListedType } from '../../stores/catalog/type-list';
import { api } from '../../stores/ipc';
import { toLoadable, type Loadable } from '../../ui/components/loadable';
import { toggled } from '../../ui/components/tree-rows';

/** Why a built-in type cannot work on this machine. An installed type of the same name is not affected. */
export const useWhyUnavailable = ({ type, implementation }: ResourceEntry): string | undefined =>
  useCatalog(({ listing }) =>
    implementation === 'built-in' ? listing?.unavailable.find((each) => each.type === type)?.reason : undefined,
  );

export type TabId = 'properties' | 'try' | 'instances' | 'offers' | 'details' | 'manifest';

/** The value of `selected` that shows the manifests that failed to load. No type has this key. */
export const BROKEN = 'broken';

/** Results of running a resource or adapter, by entry key. They are cached until the catalog is reloaded. */
interface LoadedDetails {
  readonly adaptedTypes: ReadonlyMap<string, Loadable<readonly KnownType[]>>;
  readonly schemas: ReadonlyMap<string, Loadable<ValueMap | undefined>>;
}

interface Browser extends LoadedDetails {
  readonly filters: Filters;
  readonly selected?: string;
  readonly tab: TabId;
  readonly openAdapters: ReadonlySet<string>;
}

export const useBrowser = create<Browser>(() => ({
  filters: { search: '' },
  tab: 'properties',
  openAdapters: new Set(),
  adaptedTypes: new Map(),
  schemas: new Map(),
}));

useCatalog.subscribe(({ listing }, before) => {
  if (listing !== before.listing)
    useBrowser.setState({ adaptedTypes: new Map(), schemas: new Map(), openAdapters: new Set() });
});

export function setFilters(change: Partial<Filters>): void {
  useBrowser.setState(({ filters }) => ({ filters: { ...filters, ...change } }));
}

export function select(selected: string): void {
  useBrowser.setState({ selected });
}

/** Loads and caches a value. A failed load is repeated only with `retry`. */
async function loadOnce(
  cache: keyof LoadedDetails,
  key: string,
  load: () => Promise<unknown>,
  retry: boolean,
): Promise<void> {
  if (!retry && useBrowser.getState()[cache].has(key)) return;
  const store = (result: Loadable<unknown>): void =>
    useBrowser.setState((state) => ({ [cache]: new Map<string, Loadable<unknown>>(state[cache]).set(key, result) }));
  const { listing } = useCatalog.getState();
  store({ status: 'loading' });
  const result = await toLoadable(load());
  if (listing === useCatalog.getState().listing) store(result);
}

export function loadAdaptedTypes(adapter: ResourceEntry, { retry = false } = {}): void {
  void loadOnce('adaptedTypes', keyOfType(adapter), () => api.offeredBy(referenceTo(adapter)), retry);
}

export function loadSchema(entry: ResourceEntry, { retry = false } = {}): void {
  void loadOnce('schemas', keyOfVersion(entry), () => api.schemaOf(referenceTo(entry)), retry);
}

export function toggleAdapter({ key, versions }: ListedType): void {
  loadAdaptedTypes(versions[0].entry);
  useBrowser.setState(({ openAdapters }) => ({ openAdapters: toggled(openAdapters, key) }));
}

/** The installed types, and those of the adapters that have been asked. Ours run no module, so they are asked at once. */
export function useListedTypes(): ListedType[] {
  const installed = useCatalog(({ listing }) => listing?.types);
  const adaptedTypes = useBrowser((browser) => browser.adaptedTypes);
  useEffect(() => {
    for (const { entry } of installed ?? []) if (ownEditionOf(entry) && offersTypes(entry)) loadAdaptedTypes(entry);
  }, [installed]);
  return useMemo(() => {
    const adapted = [...adaptedTypes.values()].flatMap((list) => (list.status === 'loaded' ? list.value : []));
    return listTypes([...(installed ?? []), ...adapted]);
  }, [installed, adaptedTypes]);
}

/** Returns the type's schema, and runs its schema command if the manifest embeds none. */
export function useSchema(known: KnownType): Loadable<ValueMap | undefined> {
  const fetched = useBrowser(({ schemas }) => schemas.get(keyOfVersion(known.entry)));
  useEffect(() => {
    if (!known.schema) loadSchema(known.entry);
  }, [known]);
  return known.schema ? { status: 'loaded', value: known.schema } : (fetched ?? { status: 'loading' });
}
