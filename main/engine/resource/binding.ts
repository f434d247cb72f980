import type { BuiltIn } from '#resources/kit/built-in';
import type { Capability } from '#shared/manifest/capabilities';
import type { Command } from '#shared/manifest/command';
import type { ResourceEntry } from '#shared/manifest/entry';
import type { ResourceManifest } from '#shared/manifest/resource-manifest';
import { sameType } from '#shared/manifest/type-name';
import { highestVersion } from '#shared/manifest/version';
import { failure } from '#shared/problem/failure';
import type { Catalog } from '../catalog/catalog';
import { builtInOf } from '../catalog/own-resources';

/** A resource type together with the manifest and the executables that run it. */
export interface Binding {
  readonly entry: ResourceEntry;
  /** The manifest that defines the operations: the type's own, or its adapter's. */
  readonly manifest: ResourceManifest;
  /** The entry that owns the executables: the type itself, or its adapter. */
  readonly owner: ResourceEntry;
  readonly adapter?: ResourceEntry;
  readonly builtIn?: BuiltIn;
}

/** Whether the manifest is of an adapter that takes a list of instances, not the properties of one. */
export const takesInstances = ({ adapter }: ResourceManifest): boolean =>
  adapter !== undefined && adapter.inputKind !== 'single';

export const isThroughFullAdapter = ({ adapter, manifest }: Binding): boolean =>
  adapter !== undefined && takesInstances(manifest);

export const findAdapter = (
  { requireAdapter = '' }: ResourceEntry,
  { resources }: Catalog,
): ResourceEntry | undefined =>
  highestVersion(resources.filter((each) => each.manifest && sameType(each.type, requireAdapter)));

export function bind(entry: ResourceEntry, catalog: Catalog): Binding {
  const { type, manifest, requireAdapter = '' } = entry;
  if (manifest) return { entry, manifest, owner: entry, builtIn: builtInOf(entry) };
  const adapter = findAdapter(entry, catalog);
  if (!adapter?.manifest) {
    throw failure('failed', `${type} needs the adapter '${requireAdapter}', which is not installed.`, {
      code: 'missing-adapter',
    });
  }
  return { entry, manifest: adapter.manifest, adapter, owner: adapter };
}

export const can = ({ entry }: Binding, capability: Capability): boolean => entry.capabilities.includes(capability);

export function required<Operation extends Command>(binding: Binding, name: string, command?: Operation): Operation {
  if (command) return command;
  const { entry, adapter } = binding;
  const subject = adapter ? `${entry.type} runs through ${adapter.type}, which` : entry.type;
  throw failure('failed', `${subject} has no ${name} operation.`, { code: 'no-operation' });
}
