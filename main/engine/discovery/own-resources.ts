import { builtIns } from '#resources/built-ins';
import type { Implementation, ResourceEntry } from '#shared/manifest/entry';
import { resourceManifestModel } from '#shared/manifest/resource-manifest';
import type { ValueMap } from '#shared/value/value';
import { groupManifests } from '../groups/manifests';
import { resourceEntry } from './entries';

/** The types that are a part of this program. They have no file of their own, so their place is its folder. */
export function ownResources(programFolder: string): ResourceEntry[] {
  const entryOf = (content: ValueMap, implementation: Implementation): ResourceEntry => ({
    ...resourceEntry(resourceManifestModel.parse(content), content, programFolder),
    directory: programFolder,
    implementation,
  });
  return [
    ...builtIns.map(({ manifest }) => entryOf(manifest, 'built-in')),
    ...groupManifests.map((manifest) => entryOf(manifest, 'engine')),
  ];
}
