import { dirname, resolve } from 'node:path';
import { readParameters, type SuppliedParameters } from '#shared/document/parameter-source';
import { warningsTo } from '#shared/problem/diagnostic';
import { failure } from '#shared/problem/failure';
import type { Layer } from '#shared/scopes/merge';
import type { Source } from '#shared/text/source';
import type { Catalog } from '../../../engine/catalog/catalog';
import { discoverOnDemand } from '../../../engine/catalog/discover';
import type { Configuration } from '../../../engine/run/request';
import { readInline, readInput, readNamedFile, STDIN, type InputOptions } from '../../input';
import { usageFailure } from '../../parsing/options';
import type { Session } from '../../session';
import type { DocumentOptions } from './options';

/** The values of `--parameters-file` and `--parameters`, in that order. */
export async function readOverrides(
  { parameters, parametersFile }: Pick<DocumentOptions, 'parameters' | 'parametersFile'>,
  catalog: Catalog,
  session: Session,
): Promise<Layer[]> {
  const sources = {
    '--parameters-file': parametersFile !== undefined && (await readNamedFile(parametersFile, catalog, session)),
    '--parameters':
      parameters !== undefined && (await readInline(parameters, '--parameters', '--parameters-file', session)),
  };
  return Object.entries(sources).flatMap(([id, source]) =>
    source ? [{ id, parameters: readParameters(source) }] : [],
  );
}

/** The values of the node's layers, if there is a node, under those of the command line. */
export async function mergeParameters(
  document: Source,
  node: string | undefined,
  overrides: readonly Layer[],
  session: Session,
): Promise<SuppliedParameters> {
  if (node === undefined) return new Map(overrides.flatMap(({ parameters }) => [...parameters]));
  const { resolveDocument } = await import('../../../workspace/scopes/resolve-node');
  const { cwd, env, log } = session.context;
  const folder = resolve(cwd, env.DSC_CONFIG_ROOT ?? '');
  return (await resolveDocument(document, folder, { node, overrides }, warningsTo(log))).parameters;
}

/** Extensions and the conditions of manifests run ahead of the document, and see its `DSC_CONFIG_ROOT` too. */
export function withConfigRoot(session: Session, configRoot: string | undefined): Session {
  const { env, cwd } = session.context;
  const DSC_CONFIG_ROOT = configRoot ?? env.DSC_CONFIG_ROOT ?? cwd;
  return { ...session, context: { ...session.context, env: { ...env, DSC_CONFIG_ROOT } } };
}

/** Reads the document that the command line names. `reader` is the session for whatever is read with it. */
export async function readNamedDocument(options: InputOptions, session: Session) {
  const { file } = options;
  const path = file === undefined || file === STDIN ? undefined : resolve(session.cliProcess.cwd, file);
  const configRoot = path && dirname(path);
  const reader = withConfigRoot(session, configRoot);
  const catalog = await discoverOnDemand(reader.context);
  const document = await readInput(options, catalog, reader);
  if (!document) {
    const hint = "Give it with '--file PATH' or '--input TEXT' after the subcommand. '--file -' reads stdin.";
    throw usageFailure('A configuration document is required.', hint);
  }
  return { document, path, configRoot, catalog, reader };
}

/** Reads the document and the parameter values that the command line names. */
export async function readConfiguration(
  options: DocumentOptions,
  session: Session,
): Promise<Configuration & { readonly overrides: readonly Layer[] }> {
  const { file, parametersFile, systemRoot } = options;
  if (file === STDIN && parametersFile === STDIN) {
    const hint = "Give the parameters in a file, or with '--parameters'.";
    throw failure('input', 'The document and the parameters cannot both come from stdin.', { hint });
  }
  const { document, path, configRoot, catalog, reader } = await readNamedDocument(options, session);
  const overrides = await readOverrides(options, catalog, reader);
  const parameters = await mergeParameters(document, options.node, overrides, reader);
  return { document, path, configRoot, parameters, systemRoot, catalog, overrides };
}
