import type { z } from 'zod';
import { readModel, type Locator, type Reading } from '../text/read-model';
import type { Path, Value, ValueMap } from '../value/value';
import { adaptedManifestModel, type AdaptedManifest } from './adapted-manifest';
import { extensionManifestModel, type ExtensionManifest } from './extension-manifest';
import type { ManifestSort } from './manifest-file';
import { manifestListModel, type ManifestList } from './manifest-list';
import { resourceManifestModel, type ResourceManifest } from './resource-manifest';

/** One manifest in a file. `at` is its path in the file, which is empty unless the file is a list. */
export type Member = { readonly at: Path } & (
  | { readonly sort: 'resource'; readonly manifest: ResourceManifest }
  | { readonly sort: 'adaptedresource'; readonly manifest: AdaptedManifest }
  | { readonly sort: 'extension'; readonly manifest: ExtensionManifest }
);

const membersOf = ({ resources = [], adaptedResources = [], extensions = [] }: ManifestList): Member[] => [
  ...resources.map((manifest, i): Member => ({ sort: 'resource', manifest, at: ['resources', i] })),
  ...adaptedResources.map((manifest, i): Member => ({
    sort: 'adaptedresource',
    manifest,
    at: ['adaptedResources', i],
  })),
  ...extensions.map((manifest, i): Member => ({ sort: 'extension', manifest, at: ['extensions', i] })),
];

/**
 * Validates a file's value against the model for its file type. Only the shape is checked: conditions are not
 * evaluated.
 */
export function readManifest(value: Value, sort: ManifestSort, locator?: Locator): Reading<Member[]> {
  const read = <Model>(model: z.ZodType<Model>, members: (manifest: Model) => Member[]): Reading<Member[]> => {
    const reading = readModel(model, value, locator);
    return reading.ok ? { ok: true, model: members(reading.model) } : reading;
  };
  switch (sort) {
    case 'resource':
      return read(resourceManifestModel, (manifest) => [{ sort, manifest, at: [] }]);
    case 'adaptedresource':
      return read(adaptedManifestModel, (manifest) => [{ sort, manifest, at: [] }]);
    case 'extension':
      return read(extensionManifestModel, (manifest) => [{ sort, manifest, at: [] }]);
    case 'manifests':
      return read(manifestListModel, membersOf);
  }
}

/** Infers the file type of a manifest that has no file name, from the keys that only one type has. */
export function sortOfContent(content: ValueMap): ManifestSort {
  const hasAny = (...keys: string[]): boolean => keys.some((key) => content.has(key));
  if (!content.has('type') && hasAny('resources', 'adaptedResources', 'extensions')) return 'manifests';
  if (hasAny('requireAdapter')) return 'adaptedresource';
  return hasAny('discover', 'secret', 'import', 'importParameters', 'cache', 'customCommand')
    ? 'extension'
    : 'resource';
}
