import { z } from 'zod';
import type { KnownType } from '../language/analysis/known-type';
import type { BrokenManifest, ExtensionEntry, ResourceEntry } from '../manifest/entry';
import type { Exchange } from '../run/exchange';
import type { LogLevel } from '../run/log';
import { anyObject } from '../value/model';
import type { Value, ValueMap } from '../value/value';
import { call } from './contract';

export interface CatalogListing {
  /** A type includes its schema if no process was needed to get it. Call `schemaOf` for the others. */
  readonly types: readonly KnownType[];
  readonly broken: readonly BrokenManifest[];
  readonly extensions: readonly ExtensionEntry[];
  /** Built-in types that cannot work on this machine. */
  readonly unavailable: readonly { readonly type: string; readonly reason: string }[];
  /** Every folder that was searched, in order. */
  readonly searchFolders: readonly string[];
}

const typeReference = z.strictObject({
  type: z.string(),
  /** An exact version. Without one, the version that a document would get. */
  version: z.string().optional(),
  adapter: z.string().optional(),
});
export type TypeReference = z.output<typeof typeReference>;

export const referenceTo = ({ type, version, requireAdapter }: ResourceEntry): TypeReference => ({
  type,
  version,
  adapter: requireAdapter,
});

export interface ResourceMessage {
  readonly level: LogLevel;
  readonly text: string;
}

export type TryResult =
  | { readonly operation: 'get'; readonly actual: Value }
  | {
      readonly operation: 'test';
      readonly desired: Value;
      readonly actual: Value;
      readonly matches: boolean;
      readonly differing: readonly string[];
    }
  | { readonly operation: 'export'; readonly instances: readonly Value[] };

export const catalogCalls = {
  /** The machine is searched once, and again on `refresh` or when the search folders have changed. */
  loadCatalog: call({
    input: z.strictObject({ refresh: z.boolean().optional() }),
    output: z.custom<CatalogListing>(),
  }),
  /** May run the resource's schema command, so call it only for a type that the user views or a document uses. */
  schemaOf: call({ input: typeReference, output: z.custom<ValueMap | undefined>() }),
  /** Runs the adapter. */
  offeredBy: call({ input: typeReference, output: z.custom<readonly KnownType[]>() }),
  /** Runs the resolve extensions. Returns the resolved document as YAML, with its secrets redacted. */
  resolveDocument: call({
    input: z.strictObject({ text: z.string(), path: z.string().optional(), name: z.string() }),
    output: z.string(),
    paths: ({ path }) => [path],
  }),
  /** None of these operations changes the machine. The process exchanges are sent last, on success or failure. */
  tryResource: call({
    input: z.strictObject({
      resource: typeReference,
      operation: z.enum(['get', 'test', 'export']),
      input: anyObject.optional(),
    }),
    progress: z.custom<ResourceMessage | Exchange>(),
    output: z.custom<TryResult>(),
  }),
};
