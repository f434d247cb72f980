import type { KnownType } from '#shared/analysis/known-type';
import { referenceTo } from '#shared/ipc/catalog';
import type { ResourceEntry } from '#shared/manifest/entry';
import { api } from '../ipc';
import { useCatalog } from './catalog-store';

const asked = new WeakSet<ResourceEntry>();

async function addSchema(entry: ResourceEntry): Promise<void> {
  asked.add(entry);
  // Without a schema the properties go unchecked in the editor. A run of the type reports why there is none.
  const schema = await api.schemaOf(referenceTo(entry)).catch(() => undefined);
  const { listing } = useCatalog.getState();
  if (!schema || !listing) return;
  const types = listing.types.map((known): KnownType => (known.entry === entry ? { entry, schema } : known));
  useCatalog.setState({ listing: { ...listing, types } });
}

/** Some schemas come only from running the resource, so the catalog gets them when a document uses the type. */
export function loadSchemasOf(typeNames: readonly string[]): void {
  const used = new Set(typeNames.map((name) => name.toLowerCase()));
  for (const { entry, schema } of useCatalog.getState().listing?.types ?? []) {
    if (!schema && !asked.has(entry) && used.has(entry.type.toLowerCase())) void addSchema(entry);
  }
}
