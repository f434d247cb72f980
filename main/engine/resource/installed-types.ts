import type { KnownType } from '#shared/language/analysis/known-type';
import type { Catalog } from '../catalog/catalog';
import type { Context } from '../context';
import { warnOnFailure } from '../process/warn-on-failure';
import { openResource } from './open';

/** Every version of each type that has a manifest, with its schema if available. Adapters are not queried. */
export async function installedTypes(catalog: Catalog, context: Context): Promise<KnownType[]> {
  const types: KnownType[] = [];
  for (const entry of catalog.resources) {
    const schema = entry.kind === 'adapter' ? Promise.resolve(undefined) : openResource(entry, catalog).schema(context);
    types.push({
      entry,
      schema: await warnOnFailure(schema, `The properties of ${entry.type} are not known.`, context),
    });
  }
  return types;
}
