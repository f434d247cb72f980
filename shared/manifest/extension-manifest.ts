import { z } from 'zod';
import { anyObject, looseModel, strictModel } from '../value/model';
import { commandShape } from './command';
import { identityKeys, programKeys } from './common-keys';
import { SEMANTIC_VERSION } from './version';

const importModel = looseModel({
  ...commandShape('fileArg'),
  fileExtensions: z.array(z.string()).describe('The extensions of the files that it reads, without the dot.'),
  output: z.string().optional().describe('An expression that gives the content. In it, stdout() is what was printed.'),
});

export const extensionManifestModel = strictModel({
  ...identityKeys,
  version: z
    .string()
    .regex(SEMANTIC_VERSION, 'must be a semantic version such as 1.4.0')
    .describe('A semantic version.'),
  ...programKeys,
  discover: looseModel(commandShape('extensionsArg'))
    .optional()
    .describe('Prints manifests that are outside the searched folders, one a line.'),
  secret: looseModel(commandShape('nameArg', 'vaultArg')).optional().describe('Prints the value of a secret.'),
  import: importModel.optional().describe('Turns a file of another format into JSON.'),
  importParameters: importModel.optional().describe('Accepted, and not used.'),
}).describe('Tells the engine how to run an extension.');
export type ExtensionManifest = z.output<typeof extensionManifestModel>;

export const discoverResultModel = z
  .union(
    [
      looseModel({ manifestPath: z.string().describe('The absolute path of a manifest.') }),
      looseModel({ manifestContent: anyObject.describe('A manifest of any sort.') }),
    ],
    "must be an object with 'manifestPath' or 'manifestContent'",
  )
  .describe('One line of the output of a discover extension.');
