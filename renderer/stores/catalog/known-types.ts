import { referenceTo } from '#shared/ipc/catalog';
import type { KnownType } from '#shared/language/analysis/known-type';
import type { ResourceEntry } from '#shared/manifest/entry';
import { offersTypes } from '#shared/manifest/powershell';
import { typeKey } from '#shared/manifest/type-name';
import { create } from 'zustand';
import { api } from '../ipc';
import { useCatalog } from './catalog-store';

/** The catalog's types, plus the schemas and adapted types loaded on demand. Absent until the catalog has loaded. */
export const useKnownTypes = create<{ readonly types?: readonly KnownType[] }>(() => ({}));

useCatalog.subscribe(({ listing }, before) => {
  if (listing !== before.listing) useKnownTypes.setState({ types: listing?.types });
});

/** Memoises a loader by catalog entry, so that all callers share one request. */
function oncePerEntry(load: (entry: ResourceEntry) => Promise<void>): (entry: ResourceEntry) => Promise<void> {
  const requests = new WeakMap<ResourceEntry, Promise<void>>();
  return (entry) => {
    // A failure only means fewer checks in the editor. A run that needs the resource reports the cause.
    const request = requests.get(entry) ?? load(entry).catch(() => undefined);
    requests.set(entry, request);
    return request;
  };
}

/** Does nothing if the catalog has been reloaded since, as entries are matched by identity. */
function replace(entry: ResourceEntry, by: (known: KnownType) => KnownType[]): void {
  useKnownTypes.setState(({ types }) => ({
    types: types?.flatMap((known) => (known.entry === entry ? by(known) : known)),
  }));
}

const addSchema = oncePerEntry(async (entry) => {
  const schema = await api.schemaOf(referenceTo(entry));
  if (schema) replace(entry, () => [{ entry, schema }]);
});

const addAdaptedTypes = oncePerEntry(async (adapter) => {
  const adapted = await api.offeredBy(referenceTo(adapter));
  replace(adapter, (known) => [known, ...adapted]);
});

const knownTypes = (): readonly KnownType[] => useKnownTypes.getState().types ?? [];

/** Loads the schemas of these types. If one is not in the catalog, first lists the types of each adapter. */
export async function loadTypeDetails(typeNames: readonly string[]): Promise<void> {
  const used = new Set(typeNames.map(typeKey));
  const addSchemas = () =>
    knownTypes().flatMap(({ entry, schema }) => (!schema && used.has(typeKey(entry.type)) ? [addSchema(entry)] : []));
  const known = new Set(knownTypes().map(({ entry }) => typeKey(entry.type)));
  const lacksType = [...used].some((name) => !known.has(name));
  const adapters = knownTypes().filter(({ entry }) => lacksType && offersTypes(entry));
  await Promise.all([...addSchemas(), ...adapters.map(({ entry }) => addAdaptedTypes(entry))]);
  await Promise.all(addSchemas());
}
