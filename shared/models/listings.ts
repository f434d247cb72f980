import { z } from 'zod';
import type { ExtensionEntry, ResourceEntry } from '../manifest/entry';
import { RESOURCE_KINDS } from '../manifest/resource-manifest';
import { typeNameModel } from '../manifest/type-name';
import { anyObject, anyValue, looseModel } from '../value/model';
import { toMap } from '../value/plain';
import type { ValueMap } from '../value/value';

// The lines of `resource list` and `extension list`, with the keys and in the order of Microsoft's engine.

export const resourceListingModel = looseModel({
  type: typeNameModel.describe('The name of the resource type.'),
  kind: z.enum(RESOURCE_KINDS).describe('The kind of resource.'),
  version: z.string().describe('The version of the resource.'),
  capabilities: z.array(z.string()).readonly().describe('What the resource does itself, such as get and set.'),
  deprecationMessage: z.string().nullable().describe('Why it should no longer be used.'),
  path: z.string().describe('Its manifest, or for an adapted resource what implements it.'),
  description: z.string().nullable().describe('What it manages.'),
  directory: z.string().describe('The folder that holds it.'),
  implementedAs: z.string().nullable().describe("An adapter's word for how the resource is written."),
  author: z.string().nullable().describe('Who wrote an adapted resource.'),
  properties: anyValue.describe('The properties of an adapted resource, as its adapter lists them.'),
  requireAdapter: typeNameModel.nullable().describe('The adapter that runs it.'),
  schema: anyObject.nullable().describe("The JSON Schema of an adapted resource's properties."),
  targetResource: z.null().describe("Always null. Microsoft's engine prints it too."),
  manifest: anyObject.nullable().describe('The manifest as it is written. An adapted resource has none.'),
  adaptedContent: anyObject.nullable().describe('The definition that an adapted manifest holds in place of a path.'),
}).describe('One version of an installed resource type.');

export const resourceListing = (entry: ResourceEntry): ValueMap =>
  toMap({
    type: entry.type,
    kind: entry.kind,
    version: entry.version,
    capabilities: entry.capabilities,
    deprecationMessage: entry.deprecationMessage ?? null,
    path: entry.path,
    description: entry.description ?? null,
    directory: entry.directory,
    implementedAs: entry.implementedAs ?? null,
    author: entry.author ?? null,
    properties: entry.properties ?? null,
    requireAdapter: entry.requireAdapter ?? null,
    schema: entry.schema ?? null,
    targetResource: null,
    manifest: entry.manifest ? (entry.manifestContent ?? null) : null,
    adaptedContent: entry.adaptedContent ?? null,
  } satisfies z.output<typeof resourceListingModel>);

export const extensionListing = (entry: ExtensionEntry): ValueMap =>
  toMap({
    type: entry.type,
    version: entry.version,
    capabilities: entry.capabilities,
    import: entry.manifestContent.get('import') ?? null,
    path: entry.path,
    deprecation_message: entry.manifest.deprecationMessage ?? null,
    description: entry.manifest.description ?? null,
    directory: entry.directory,
    author: null,
    manifest: entry.manifestContent,
  });
