import { z } from 'zod';
import { anyObject, anyValue, exactlyOneOf, looseModel, strictModel } from '../value/model';
import { identityKeys } from './common-keys';
import { RESOURCE_KINDS } from './resource-manifest';
import { typeNameModel } from './type-name';

const adaptedKeys = {
  kind: z.enum(RESOURCE_KINDS).describe('The kind of resource.'),
  capabilities: z.array(z.string()).describe('What the resource can do, such as get, set, test and delete.'),
  requireAdapter: typeNameModel.describe('The type of the adapter that runs it.'),
  author: z.string().optional().describe('Who wrote it.'),
};

export const adaptedManifestModel = strictModel({
  ...identityKeys,
  ...adaptedKeys,
  schema: anyObject.describe("The JSON Schema of an instance's properties."),
  path: z.string().optional().describe("The file or folder that implements it, from the manifest's folder."),
  content: anyObject.optional().describe('A definition for the adapter to read, in place of a path.'),
})
  .refine(
    ({ path, content }) => (path === undefined) !== (content === undefined),
    "must have either 'path' or 'content'",
  )
  .meta(exactlyOneOf('path', 'content'))
  .describe('Declares a type that an adapter runs, so that the adapter need not be asked for it.');
export type AdaptedManifest = z.output<typeof adaptedManifestModel>;

/** One line of an adapter's `list`. */
export const offeredResourceModel = looseModel({
  type: identityKeys.type,
  version: identityKeys.version,
  description: identityKeys.description,
  deprecationMessage: identityKeys.deprecationMessage,
  ...adaptedKeys,
  path: z.string(),
  directory: z.string(),
  implementedAs: z.string().optional(),
  properties: anyValue.optional(),
  schema: anyObject.optional(),
  adaptedContent: anyObject.optional(),
});
