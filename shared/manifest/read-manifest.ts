import { z } from 'zod';
import { readModel, type Locator, type ReadResult } from '../text/read-model';
import { looseModel } from '../value/model';
import type { Path, Value, ValueMap } from '../value/value';
import { adaptedManifestModel, type AdaptedManifest } from './adapted-manifest';
import { extensionManifestModel, type ExtensionManifest } from './extension-manifest';
import type { ManifestFileType } from './manifest-file';
import { resourceManifestModel, type ResourceManifest } from './resource-manifest';

export const manifestListModel = looseModel({
  resources: z.array(resourceManifestModel).optional().describe('Resource manifests.'),
  adaptedResources: z.array(adaptedManifestModel).optional().describe('Adapted resource manifests.'),
  extensions: z.array(extensionManifestModel).optional().describe('Extension manifests.'),
}).describe('Several manifests in one file. One broken member breaks them all.');
type ManifestList = z.output<typeof manifestListModel>;

/** One manifest in a file. `at` is its path in the file, which is empty unless the file is a list. */
export type DeclaredManifest = { readonly at: Path } & (
  | { readonly fileType: 'resource'; readonly manifest: ResourceManifest }
  | { readonly fileType: 'adaptedresource'; readonly manifest: AdaptedManifest }
  | { readonly fileType: 'extension'; readonly manifest: ExtensionManifest }
);

const manifestsOf = ({ resources = [], adaptedResources = [], extensions = [] }: ManifestList): DeclaredManifest[] => [
  ...resources.map((manifest, i): DeclaredManifest => ({ fileType: 'resource', manifest, at: ['resources', i] })),
  ...adaptedResources.map((manifest, i): DeclaredManifest => ({
    fileType: 'adaptedresource',
    manifest,
    at: ['adaptedResources', i],
  })),
  ...extensions.map((manifest, i): DeclaredManifest => ({ fileType: 'extension', manifest, at: ['extensions', i] })),
];

/**
 * Validates a file's value against the model for its file type. Only the shape is checked: conditions are not
 * evaluated.
 */
export function readManifest(
  value: Value,
  fileType: ManifestFileType,
  locator?: Locator,
): ReadResult<DeclaredManifest[]> {
  const read = <Model>(
    model: z.ZodType<Model>,
    manifests: (manifest: Model) => DeclaredManifest[],
  ): ReadResult<DeclaredManifest[]> => {
    const reading = readModel(model, value, locator);
    return reading.ok ? { ok: true, model: manifests(reading.model) } : reading;
  };
  switch (fileType) {
    case 'resource':
      return read(resourceManifestModel, (manifest) => [{ fileType, manifest, at: [] }]);
    case 'adaptedresource':
      return read(adaptedManifestModel, (manifest) => [{ fileType, manifest, at: [] }]);
    case 'extension':
      return read(extensionManifestModel, (manifest) => [{ fileType, manifest, at: [] }]);
    case 'manifests':
      return read(manifestListModel, manifestsOf);
  }
}

/** Infers the file type of a manifest that has no file name, from the keys that only one type has. */
export function inferFileType(content: ValueMap): ManifestFileType {
  const hasAny = (...keys: string[]): boolean => keys.some((key) => content.has(key));
  if (!content.has('type') && hasAny('resources', 'adaptedResources', 'extensions')) return 'manifests';
  if (hasAny('requireAdapter')) return 'adaptedresource';
  return hasAny('discover', 'secret', 'import', 'importParameters', 'cache', 'customCommand')
    ? 'extension'
    : 'resource';
}
