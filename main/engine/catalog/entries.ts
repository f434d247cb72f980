import { dirname, resolve } from 'node:path';
import type { AdaptedManifest } from '#shared/manifest/adapted-manifest';
import { capabilitiesOf, extensionCapabilitiesOf } from '#shared/manifest/capabilities';
import { resourceKindOf, type ExtensionEntry, type ResourceEntry } from '#shared/manifest/entry';
import type { ExtensionManifest } from '#shared/manifest/extension-manifest';
import type { ResourceManifest } from '#shared/manifest/resource-manifest';
import type { ValueMap } from '#shared/value/value';

// In each of these functions, `path` is the file that contains the manifest.

export const resourceEntry = (manifest: ResourceManifest, manifestContent: ValueMap, path: string): ResourceEntry => ({
  type: manifest.type,
  kind: resourceKindOf(manifest),
  version: manifest.version,
  implementation: 'executable',
  capabilities: capabilitiesOf(manifest),
  description: manifest.description,
  tags: manifest.tags ?? [],
  deprecationMessage: manifest.deprecationMessage,
  path,
  directory: dirname(path),
  manifest,
  manifestContent,
});

export const adaptedEntry = (manifest: AdaptedManifest, path: string): ResourceEntry => ({
  type: manifest.type,
  kind: 'resource',
  version: manifest.version,
  implementation: 'adapted',
  capabilities: manifest.capabilities,
  description: manifest.description,
  tags: [],
  deprecationMessage: manifest.deprecationMessage,
  path: manifest.path === undefined ? path : resolve(dirname(path), manifest.path),
  directory: dirname(path),
  requireAdapter: manifest.requireAdapter,
  schema: manifest.schema,
  adaptedContent: manifest.content,
  author: manifest.author,
});

export const extensionEntry = (
  manifest: ExtensionManifest,
  manifestContent: ValueMap,
  path: string,
): ExtensionEntry => ({
  type: manifest.type,
  version: manifest.version,
  capabilities: extensionCapabilitiesOf(manifest),
  path,
  directory: dirname(path),
  manifest,
  manifestContent,
});
