import { dirname, resolve } from 'node:path';
import { configRootOf } from '#platform/environment';
import { undeclaredParameterErrors } from '#shared/document/bind';
import type { Document } from '#shared/document/document';
import { readDocument } from '#shared/document/read';
import { isError, summarize, warningsTo, type Diagnostic } from '#shared/problem/diagnostic';
import { Failure } from '#shared/problem/failure';
import { invalidValues } from '#shared/scopes/check-layer';
import { effectiveValues } from '#shared/scopes/effective';
import { impliedSchema } from '#shared/scopes/implied-schema';
import { sourcesByPath } from '#shared/scopes/merge';
import { parseStrictly } from '#shared/text/parse';
import { toMap } from '#shared/value/plain';
import { redactMarked } from '#shared/value/value';
import type { Catalog } from '../../engine/catalog/catalog';
import { discoverOnDemand } from '../../engine/catalog/discover';
import { checkScopes } from '../../workspace/scopes/check-scopes';
import { resolveNode } from '../../workspace/scopes/resolve-node';
import { ScopedFolder } from '../../workspace/scopes/scoped-folder';
import { noWorkspace } from '../../workspace/scopes/workspace-file';
import { readNamedFile, STDIN } from '../input';
import { outputFormat, printValue } from '../output/print';
import { printProblems, problemFormat } from '../output/problems';
import { defineCommand, subcommand, type Command } from '../parsing/command';
import { required, text } from '../parsing/options';
import type { Session } from '../session';
import { parameterOptions } from './config/options';
import { readOverrides } from './config/read-configuration';

const documentFile = required(text('-f, --file <path>', 'The document, or - for stdin.', { completes: 'file' }));

interface ScopedDocument {
  readonly document: Document;
  /** The folder that holds the document's parameter layers. */
  readonly folder: string;
  readonly catalog: Catalog;
}

async function readScopedDocument(file: string, session: Session): Promise<ScopedDocument> {
  const catalog = await discoverOnDemand(session.context);
  // An error must not quote its source line, which may hold the default of a secure parameter.
  const parsed = parseStrictly({ ...(await readNamedFile(file, catalog, session)), confidential: true });
  const { document, diagnostics } = readDocument({ parsed, path: [] });
  if (diagnostics.some(isError)) throw new Failure('invalid', diagnostics.filter(isError));
  const folder = file === STDIN ? configRootOf(session.context) : dirname(resolve(session.context.cwd, file));
  return { document, folder, catalog };
}

const resolveCommand = defineCommand({
  details:
    "A source is a layer, an option, or 'document' for a parameter's default. Each member of an object has its own. " +
    'Secure values are masked, and a default that reads the machine is not worked out.',
  examples: { 'See what one node gets': 'scope resolve -f web.dsc.yaml --node web01 -o json' },
  options: {
    file: documentFile,
    node: required(parameterOptions.node),
    parameters: parameterOptions.parameters,
    parametersFile: parameterOptions.parametersFile,
    format: outputFormat(),
  },
  async run(options, session) {
    const { document, folder, catalog } = await readScopedDocument(options.file, session);
    const choice = { node: options.node, overrides: await readOverrides(options, catalog, session) };
    const scoped = await ScopedFolder.open(folder, warningsTo(session.context.log));
    const resolution = await resolveNode(scoped, document.parameters, choice);
    const unknown = undeclaredParameterErrors(document, resolution.parameters);
    if (unknown.length > 0) throw new Failure('binding', unknown);
    for (const problem of invalidValues(resolution.parameters, document.parameters).filter(isError)) {
      session.context.log('warn', `${summarize(problem)} A run would refuse it.`);
    }
    const { values, sources } = await effectiveValues(document, resolution);
    await printValue(
      session.stdout,
      toMap({ parameters: redactMarked(values), sources: sourcesByPath(sources) }),
      options.format,
    );
  },
});

async function checkLayers(path: string, document: Document): Promise<readonly Diagnostic[]> {
  const warnings: Diagnostic[] = [];
  try {
    const folder = await ScopedFolder.open(path, (warning) => warnings.push(warning));
    const { diagnostics } = folder.workspace ? await checkScopes(folder, document) : noWorkspace(path);
    return [...diagnostics, ...warnings];
  } catch (error) {
    if (error instanceof Failure) return error.diagnostics;
    throw error;
  }
}

/** The diagnostics come from many files, so each one in the report names its file. */
const toReport = (diagnostics: readonly Diagnostic[]): object => ({
  valid: !diagnostics.some(isError),
  diagnostics: diagnostics.map(({ place, ...problem }) => ({
    severity: problem.severity,
    code: problem.code,
    message: summarize({ ...problem, place }),
    file: place?.file,
    line: place?.line,
    column: place?.column,
  })),
});

const checkCommand = defineCommand({
  details:
    'If there is a parameter-schema.yaml beside the document, the values must fit that JSON Schema too. ' +
    'The exit code is 5 if any problem is an error.',
  examples: { 'Check the layers before a merge': 'scope check -f web.dsc.yaml' },
  options: { file: documentFile, format: problemFormat },
  async run({ file, format }, session) {
    const { document, folder } = await readScopedDocument(file, session);
    return printProblems(session.stdout, await checkLayers(folder, document), format, toReport);
  },
});

const schemaCommand = defineCommand({
  examples: { 'Start a schema of your own': 'scope schema -f web.dsc.yaml -o yaml > parameter-schema.yaml' },
  options: { file: documentFile, format: outputFormat() },
  async run({ file, format }, session) {
    const { document } = await readScopedDocument(file, session);
    await printValue(session.stdout, impliedSchema(document.parameters), format);
  },
});

export const command: Command = {
  details:
    'Layers are parameter files beside a document: Default/parameters.yaml, TYPE/VALUE/parameters.yaml and ' +
    "Node/NAME/parameters.yaml. The file dsc-console.yaml, in the document's folder or above it, lists the scope " +
    'types and the nodes.',
  examples: {
    'See what one node gets, and from where': 'scope resolve -f web.dsc.yaml --node web01',
    'Find misspelt flags in every layer': 'scope check -f web.dsc.yaml',
  },
  commands: {
    resolve: subcommand("Print a node's parameter values, and the source of each.", resolveCommand),
    check: subcommand("Check every layer against the document's parameters.", checkCommand),
    schema: subcommand("Print the JSON Schema of a document's parameter values.", schemaCommand),
  },
};
