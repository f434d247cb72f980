import type { BuiltIn } from '#resources/kit/built-in';
import type { ResourceEntry } from '#shared/manifest/entry';
import type { ResourceManifest } from '#shared/manifest/resource-manifest';
import { sameType } from '#shared/manifest/type-name';
import { highestVersion } from '#shared/manifest/version';
import { failure } from '#shared/problem/failure';
import type { Catalog } from '../catalog/catalog';
import { builtInOf } from '../catalog/own-resources';
import { moduleTransport, processTransport, type Transport } from './transport';

/** A type, tied to the code that runs it. */
export interface Binding {
  readonly entry: ResourceEntry;
  /** Whose operations run: the type's own, or its adapter's. */
  readonly manifest: ResourceManifest;
  readonly transport: Transport;
  readonly adapter?: ResourceEntry;
  readonly builtIn?: BuiltIn;
}

/** Whether the manifest is of an adapter that takes a list of instances, not the properties of one. */
export const takesInstances = ({ adapter }: ResourceManifest): boolean =>
  adapter !== undefined && adapter.inputKind !== 'single';

export const isThroughFullAdapter = ({ adapter, manifest }: Binding): boolean =>
  adapter !== undefined && takesInstances(manifest);

export function bind(entry: ResourceEntry, catalog: Catalog): Binding {
  const { type, manifest, requireAdapter = '' } = entry;
  if (manifest) {
    const builtIn = builtInOf(entry);
    return { entry, manifest, builtIn, transport: builtIn ? moduleTransport(builtIn) : processTransport(entry, entry) };
  }
  const adapter = highestVersion(
    catalog.resources.filter((each) => each.manifest && sameType(each.type, requireAdapter)),
  );
  if (!adapter?.manifest) {
    throw failure('failed', `${type} needs the adapter '${requireAdapter}', which is not installed.`, {
      code: 'missing-adapter',
    });
  }
  return { entry, manifest: adapter.manifest, adapter, transport: processTransport(adapter, entry) };
}
