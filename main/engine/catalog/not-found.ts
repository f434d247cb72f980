import type { BrokenManifest, ResourceEntry } from '#shared/manifest/entry';
import { sameType } from '#shared/manifest/type-name';
import { compareVersions } from '#shared/manifest/version';
import { failure, type Failure } from '#shared/problem/failure';
import { didYouMean } from '#shared/problem/suggest';
import type { ResourceQuery } from './catalog';

const typesOf = (entries: readonly ResourceEntry[]): string[] => entries.map(({ type }) => type);

function adviceOn(broken: readonly BrokenManifest[]): string {
  if (broken.length === 0) return 'Its manifest must be in a folder on PATH, or on DSC_RESOURCE_PATH if that is set.';
  const skipped = broken.length === 1 ? 'A broken manifest was' : `${broken.length} broken manifests were`;
  return `${skipped} skipped. The trace level info shows which, and why.`;
}

/** The error that says which part of the query had no match. `seen` is every entry that the search saw. */
export function notFound(
  { type, version, adapter }: ResourceQuery,
  seen: readonly ResourceEntry[],
  broken: readonly BrokenManifest[],
): Failure {
  const namesakes = seen.filter((entry) => sameType(entry.type, type));
  if (namesakes.length === 0) {
    return failure('not-found', `The resource type '${type}' was not found.`, {
      code: 'unknown-type',
      hint: didYouMean(type, typesOf(seen)) ?? adviceOn(broken),
    });
  }
  const offered = namesakes.filter((entry) => adapter === undefined || sameType(entry.requireAdapter ?? '', adapter));
  if (offered.length === 0) {
    const others = [...new Set(namesakes.flatMap((entry) => entry.requireAdapter ?? []))];
    return failure('not-found', `The resource type '${type}' was not found through the adapter '${adapter ?? ''}'.`, {
      code: 'wrong-adapter',
      hint: others.length > 0 ? `It is offered by ${others.join(', ')}.` : 'It needs no adapter.',
    });
  }
  const versions = [...new Set(offered.map((entry) => entry.version))].sort(compareVersions);
  return failure('not-found', `The resource type '${type}' was not found in a version that meets '${version ?? ''}'.`, {
    code: 'unknown-version',
    hint: `Installed: ${versions.join(', ')}.`,
  });
}

export const adapterNotFound = (adapter: string, type: string, adapters: readonly ResourceEntry[]): Failure =>
  failure('invalid', `The adapter '${adapter}', which is required for ${type}, was not found.`, {
    code: 'unknown-adapter',
    hint: didYouMean(adapter, typesOf(adapters)),
  });
