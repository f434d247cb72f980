import type { ResourceEntry } from '#shared/manifest/entry';
import type { Catalog } from '../catalog/catalog';
import { builtInOf } from '../catalog/own-resources';
import { BuiltInResource } from './built-in-resource';
import { ProcessResource } from './process-resource';
import type { Resource } from './resource';

export { refuseAdapter } from './base-resource';

/** Creates the `Resource` for a catalog entry. This is cheap: anything costly is cached per run. */
export function openResource(entry: ResourceEntry, catalog: Catalog): Resource {
  const builtIn = builtInOf(entry);
  return builtIn ? new BuiltInResource(builtIn, entry, catalog) : new ProcessResource(entry, catalog);
}
