import { builtIns } from '#resources/built-ins';
import type { BuiltIn } from '#resources/kit/built-in';
import type { Implementation, ResourceEntry } from '#shared/manifest/entry';
import type { ResourceManifest } from '#shared/manifest/resource-manifest';
import { toMap } from '#shared/value/plain';
import { powerShellManifests } from '../powershell/own-types';
import { resourceEntry } from './entries';
import { groupManifests } from './group-manifests';

/** The implementation of an entry, if it is a built-in type. */
export const builtInOf = ({ type, implementation }: ResourceEntry): BuiltIn | undefined =>
  implementation === 'built-in' ? builtIns.find((each) => each.type === type) : undefined;

/** The types that are part of this program. They have no manifest file, so their path is the program's folder. */
export function ownResources(programFolder: string): ResourceEntry[] {
  const entryOf = (manifest: ResourceManifest, implementation: Implementation): ResourceEntry => ({
    ...resourceEntry(manifest, toMap(manifest), programFolder),
    directory: programFolder,
    implementation,
  });
  return [
    ...builtIns.map(({ manifest }) => entryOf(manifest, 'built-in')),
    ...powerShellManifests.map((manifest) => entryOf(manifest, 'built-in')),
    ...groupManifests.map((manifest) => entryOf(manifest, 'engine')),
  ];
}
