import type { ResourceEntry } from '#shared/manifest/entry';
import { editionOf, ownEditionOf } from '#shared/manifest/powershell';
import type { Catalog } from '../catalog/catalog';
import { builtInOf } from '../catalog/own-resources';
import { findAdapter } from './binding';
import { BuiltInResource } from './built-in-resource';
import { PowerShellResource } from './powershell-resource';
import { ProcessResource } from './process-resource';
import type { Resource } from './resource';
import { ScriptResource } from './script-resource';

export { refuseAdapter } from './base-resource';

/** Creates the `Resource` for a catalog entry. This is cheap: anything costly is cached per run. */
export function openResource(entry: ResourceEntry, catalog: Catalog): Resource {
  const builtIn = builtInOf(entry);
  if (builtIn) return new BuiltInResource(builtIn, entry, catalog);
  const ownEdition = ownEditionOf(entry);
  if (ownEdition && entry.kind === 'resource') return new ScriptResource(ownEdition, entry, catalog);
  const edition = editionOf(entry.requireAdapter) && ownEditionOf(findAdapter(entry, catalog));
  return edition ? new PowerShellResource(edition, entry, catalog) : new ProcessResource(entry, catalog);
}
