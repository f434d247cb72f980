import { z } from 'zod';
import { anyObject, looseModel, strictModel } from '../value/model';
import { commandShape } from './command-model';
import { identityKeys, programKeys } from './common-keys';
import { SEMANTIC_VERSION } from './version';

const importModel = looseModel({
  ...commandShape('fileArg'),
  fileExtensions: z.array(z.string()).describe('The extensions of the files that it reads, without the dot.'),
  output: z.string().optional().describe('An expression that gives the content. In it, stdout() is what was printed.'),
});

const plainCommand = looseModel(commandShape());

const cacheModel = looseModel({
  init: plainCommand.optional().describe('Makes the cache if it is missing. It runs before each use of a document.'),
  refresh: plainCommand.optional().describe('Makes the cache anew.'),
  clear: plainCommand.optional().describe('Removes the cache.'),
});
export type CacheStep = keyof z.output<typeof cacheModel>;

const COMMAND_NAME = /^\w[\w-]*$/;

const customCommandModel = looseModel({
  name: z
    .string()
    .regex(COMMAND_NAME, 'must be one word of letters, digits, hyphens and underscores')
    .optional()
    .describe("The command's name. By default it is the last part of the type, in lower case."),
  ...commandShape(),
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
  resolve: plainCommand.optional().describe('Gets a document as JSON on stdin, and prints the document to run.'),
  cache: cacheModel.optional().describe('Looks after a cache that the extension keeps.'),
  customCommand: customCommandModel.optional().describe('Adds a command to the command line.'),
}).describe('Tells the engine how to run an extension.');
export type ExtensionManifest = z.output<typeof extensionManifestModel>;

/** Absent for an extension that adds no command. */
export const customCommandName = ({ type, customCommand }: ExtensionManifest): string | undefined =>
  customCommand && (customCommand.name ?? type.slice(type.indexOf('/') + 1).toLowerCase());

export const discoverResultModel = z
  .union(
    [
      looseModel({ manifestPath: z.string().describe('The absolute path of a manifest.') }),
      looseModel({ manifestContent: anyObject.describe('A manifest of any sort.') }),
    ],
    "must be an object with 'manifestPath' or 'manifestContent'",
  )
  .describe('One line of the output of a discover extension.');
