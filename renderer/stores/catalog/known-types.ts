import { referenceTo } from '#shared/ipc/catalog';
import type { KnownType } from '#shared/language/analysis/known-type';
import type { ResourceEntry } from '#shared/manifest/entry';
import { typeKey } from '#shared/manifest/type-name';
import { create } from 'zustand';
import { api } from '../ipc';
import { useCatalog } from './catalog-store';

/** The catalog's types, with what only running a resource can add. Absent until the catalog has loaded. */
export const useKnownTypes = create<{ readonly types?: readonly KnownType[] }>(() => ({}));

useCatalog.subscribe(({ listing }, before) => {
  if (listing !== before.listing) useKnownTypes.setState({ types: listing?.types });
});

/** Asks about each entry only once. Whoever asks again waits for the same answer. */
function once(question: (entry: ResourceEntry) => Promise<void>): (entry: ResourceEntry) => Promise<void> {
  const asked = new WeakMap<ResourceEntry, Promise<void>>();
  return (entry) => {
    // A resource that fails to answer only leaves the text less checked. A run that needs it reports the cause.
    const answer = asked.get(entry) ?? question(entry).catch(() => undefined);
    asked.set(entry, answer);
    return answer;
  };
}

/** An answer about an entry of an earlier listing changes nothing. */
function replace(entry: ResourceEntry, by: (known: KnownType) => KnownType[]): void {
  useKnownTypes.setState(({ types }) => ({
    types: types?.flatMap((known) => (known.entry === entry ? by(known) : known)),
  }));
}

const addSchema = once(async (entry) => {
  const schema = await api.schemaOf(referenceTo(entry));
  if (schema) replace(entry, () => [{ entry, schema }]);
});

const addOffers = once(async (adapter) => {
  const offers = await api.offeredBy(referenceTo(adapter));
  replace(adapter, (known) => [known, ...offers]);
});

const knownTypes = (): readonly KnownType[] => useKnownTypes.getState().types ?? [];

/** Asks for the schemas of the types that a document uses, and asks the adapters if one of them is unknown. */
export async function learnAbout(typeNames: readonly string[]): Promise<void> {
  const used = new Set(typeNames.map(typeKey));
  const addSchemas = () =>
    knownTypes().flatMap(({ entry, schema }) => (!schema && used.has(typeKey(entry.type)) ? [addSchema(entry)] : []));
  const known = new Set(knownTypes().map(({ entry }) => typeKey(entry.type)));
  const lacksType = [...used].some((name) => !known.has(name));
  const adapters = knownTypes().filter(({ entry }) => lacksType && entry.kind === 'adapter');
  await Promise.all([...addSchemas(), ...adapters.map(({ entry }) => addOffers(entry))]);
  await Promise.all(addSchemas());
}
