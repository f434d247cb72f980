import type { Diagnostic } from '../problem/diagnostic';
import type { Value, ValueMap } from '../value/value';
import type { ExtensionManifest } from './extension-manifest';
import type { ResourceKind, ResourceManifest } from './resource-manifest';

/** How a type is run. `engine` is for Group, Assertion and Include, which the run loop handles itself. */
export type Implementation = 'executable' | 'adapted' | 'built-in' | 'engine';

export const resourceKindOf = ({ kind, adapter }: ResourceManifest): ResourceKind =>
  kind ?? (adapter ? 'adapter' : 'resource');

/** One version of one resource type. It is plain data, so it can be sent to another process. */
export interface ResourceEntry {
  readonly type: string;
  readonly kind: ResourceKind;
  readonly version: string;
  readonly implementation: Implementation;
  readonly capabilities: readonly string[];
  readonly description?: string;
  readonly tags: readonly string[];
  readonly deprecationMessage?: string;
  /** The manifest, or for an adapted resource the path that it names. */
  readonly path: string;
  readonly directory: string;
  /** Absent for an adapted resource. */
  readonly manifest?: ResourceManifest;
  /** The manifest as written, for listing. */
  readonly manifestContent?: ValueMap;
  // The rest is for adapted resources.
  readonly requireAdapter?: string;
  readonly schema?: ValueMap;
  readonly adaptedContent?: ValueMap;
  readonly author?: string;
  readonly implementedAs?: string;
  readonly properties?: Value;
}

export interface ExtensionEntry {
  readonly type: string;
  readonly version: string;
  readonly capabilities: readonly string[];
  readonly path: string;
  readonly directory: string;
  readonly manifest: ExtensionManifest;
  readonly manifestContent: ValueMap;
}

export interface BrokenManifest {
  readonly path: string;
  /** The types that it declares, as far as it can be read. */
  readonly types: readonly string[];
  readonly problems: readonly Diagnostic[];
}

/** The part of a catalog that importing a file and looking up a secret need. */
export interface InstalledExtensions {
  readonly extensions: readonly ExtensionEntry[];
}
