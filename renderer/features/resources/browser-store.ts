import { referenceTo } from '#shared/ipc/catalog';
import type { KnownType } from '#shared/language/analysis/known-type';
import type { ResourceEntry } from '#shared/manifest/entry';
import type { ValueMap } from '#shared/value/value';
import { useEffect, useMemo } from 'react';
import { create } from 'zustand';
import { useCatalog } from '../../stores/catalog/catalog-store';
import { keyOfType, keyOfVersion, listTypes, type Filters, type ListedType } from '../../stores/catalog/type-list';
import { api } from '../../stores/ipc';
import { settled, type Loadable } from '../../ui/components/loadable';
import { toggled } from '../../ui/components/tree-rows';

export type TabId = 'properties' | 'try' | 'instances' | 'offers' | 'details' | 'manifest';

/** Stands in `selected` for the list of manifests that failed to load. No type has this key. */
export const BROKEN = 'broken';

/** What took a process to find out, by the key of the entry. It is kept until the machine is searched again. */
interface Findings {
  readonly offered: ReadonlyMap<string, Loadable<readonly KnownType[]>>;
  readonly schemas: ReadonlyMap<string, Loadable<ValueMap | undefined>>;
}

interface Browser extends Findings {
  readonly filters: Filters;
  readonly selected?: string;
  readonly tab: TabId;
  readonly openAdapters: ReadonlySet<string>;
}

export const useBrowser = create<Browser>(() => ({
  filters: { search: '' },
  tab: 'properties',
  openAdapters: new Set(),
  offered: new Map(),
  schemas: new Map(),
}));

useCatalog.subscribe(({ listing }, before) => {
  if (listing !== before.listing)
    useBrowser.setState({ offered: new Map(), schemas: new Map(), openAdapters: new Set() });
});

export function setFilters(change: Partial<Filters>): void {
  useBrowser.setState(({ filters }) => ({ filters: { ...filters, ...change } }));
}

export function select(selected: string): void {
  useBrowser.setState({ selected });
}

/** Asks once. What failed is asked again only on `retry`. */
async function find(topic: keyof Findings, key: string, ask: () => Promise<unknown>, retry: boolean): Promise<void> {
  if (!retry && useBrowser.getState()[topic].has(key)) return;
  const note = (finding: Loadable<unknown>): void =>
    useBrowser.setState((state) => ({ [topic]: new Map<string, Loadable<unknown>>(state[topic]).set(key, finding) }));
  const { listing } = useCatalog.getState();
  note({ status: 'loading' });
  const finding = await settled(ask());
  if (listing === useCatalog.getState().listing) note(finding);
}

export function loadOffered(adapter: ResourceEntry, { retry = false } = {}): void {
  void find('offered', keyOfType(adapter), () => api.offeredBy(referenceTo(adapter)), retry);
}

export function loadSchema(entry: ResourceEntry, { retry = false } = {}): void {
  void find('schemas', keyOfVersion(entry), () => api.schemaOf(referenceTo(entry)), retry);
}

export function toggleAdapter({ key, versions }: ListedType): void {
  loadOffered(versions[0].entry);
  useBrowser.setState(({ openAdapters }) => ({ openAdapters: toggled(openAdapters, key) }));
}

/** The installed types, and those of the adapters that have been asked. */
export function useListedTypes(): ListedType[] {
  const installed = useCatalog(({ listing }) => listing?.types);
  const offered = useBrowser((browser) => browser.offered);
  return useMemo(() => {
    const adapted = [...offered.values()].flatMap((list) => (list.status === 'loaded' ? list.value : []));
    return listTypes([...(installed ?? []), ...adapted]);
  }, [installed, offered]);
}

/** Runs the type's schema command, if that is what it takes. */
export function useSchema(known: KnownType): Loadable<ValueMap | undefined> {
  const fetched = useBrowser(({ schemas }) => schemas.get(keyOfVersion(known.entry)));
  useEffect(() => {
    if (!known.schema) loadSchema(known.entry);
  }, [known]);
  return known.schema ? { status: 'loaded', value: known.schema } : (fetched ?? { status: 'loading' });
}
