import type { BrokenManifest, ExtensionEntry, ResourceEntry } from '#shared/manifest/entry';
import type { Context } from '../context';

export interface ResourceQuery {
  readonly type: string;
  /** A version requirement. */
  readonly version?: string;
  /** The type of the adapter to go through. */
  readonly adapter?: string;
}

/** What is installed on the machine. Entries are plain data; `openResource` makes one callable. */
export interface Catalog {
  /** Built-in types and manifests, adapted ones included. No adapter has been run for these. */
  readonly resources: readonly ResourceEntry[];
  readonly extensions: readonly ExtensionEntry[];
  readonly broken: readonly BrokenManifest[];
  /** Looks only where that is cheap: among the manifests, and in the PowerShell module that the type names. */
  findAtHand(query: ResourceQuery, context: Context): Promise<ResourceEntry | undefined>;
  /** Asks the adapters when no manifest has the type. Fails with `not-found`, and a suggestion where there is one. */
  find(query: ResourceQuery, context: Context): Promise<ResourceEntry>;
  /** The adapter's current `list`, bypassing the disk cache. It runs once for each catalog. */
  offeredBy(adapter: ResourceEntry, context: Context): Promise<readonly ResourceEntry[]>;
}
