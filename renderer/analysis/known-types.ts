import type { KnownType } from '#shared/analysis/known-type';
import { referenceTo } from '#shared/ipc/catalog';
import type { ResourceEntry } from '#shared/manifest/entry';
import { create } from 'zustand';
import { useCatalog } from '../catalog/catalog-store';
import { api } from '../ipc';

/** The catalog's types, with what only running a resource can add. Absent until the catalog has loaded. */
export const useKnownTypes = create<{ readonly types?: readonly KnownType[] }>(() => ({}));

useCatalog.subscribe(({ listing }, before) => {
  if (listing !== before.listing) useKnownTypes.setState({ types: listing?.types });
});

const askedForSchema = new WeakSet<ResourceEntry>();
const askedForOffers = new WeakSet<ResourceEntry>();

/** An answer about an entry of an earlier listing changes nothing. */
function replace(entry: ResourceEntry, by: (known: KnownType) => KnownType[]): void {
  useKnownTypes.setState(({ types }) => ({
    types: types?.flatMap((known) => (known.entry === entry ? by(known) : known)),
  }));
}

async function addSchema(entry: ResourceEntry): Promise<void> {
  askedForSchema.add(entry);
  const schema = await api.schemaOf(referenceTo(entry));
  if (schema) replace(entry, () => [{ entry, schema }]);
}

async function addOffers(adapter: ResourceEntry): Promise<void> {
  askedForOffers.add(adapter);
  const offers = await api.offeredBy(referenceTo(adapter));
  replace(adapter, (known) => [known, ...offers]);
}

/** Asks for the schemas of the types that a document uses, and asks the adapters if one of them is unknown. */
export function learnAbout(typeNames: readonly string[]): void {
  const { types = [] } = useKnownTypes.getState();
  const used = new Set(typeNames.map((name) => name.toLowerCase()));
  const known = new Set(types.map(({ entry }) => entry.type.toLowerCase()));
  const lacksType = [...used].some((name) => !known.has(name));
  const questions = types.flatMap(({ entry, schema }) => [
    ...(!schema && !askedForSchema.has(entry) && used.has(entry.type.toLowerCase()) ? [addSchema(entry)] : []),
    ...(lacksType && entry.kind === 'adapter' && !askedForOffers.has(entry) ? [addOffers(entry)] : []),
  ]);
  // A resource that fails to answer only leaves the text less checked. A run that needs it reports the cause.
  void Promise.allSettled(questions);
}
