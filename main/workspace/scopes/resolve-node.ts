import { basename, dirname } from 'node:path';
import { readParameters, type SuppliedParameters, suppliedFrom } from '#shared/document/parameter-source';
import type { OnWarning } from '#shared/problem/diagnostic';
import { Failure } from '#shared/problem/failure';
import { ineffectiveNames } from '#shared/scopes/check-layer';
import { declarationsIn, declaredOnly, type Declarations } from '#shared/scopes/declarations';
import { layersOf } from '#shared/scopes/layers';
import { mergeLayers, type Layer, type Resolution } from '#shared/scopes/merge';
import { requireName } from '#shared/scopes/names';
import { requireScopeType, tagsOf, type Tags } from '#shared/scopes/workspace';
import { encodingWarnings } from '#shared/text/encoding-warning';
import { parseText } from '#shared/text/parse';
import type { Source } from '#shared/text/source';
import type { ValueMap } from '#shared/value/value';
import { readTextFile } from '../../engine/input/read-text-file';
import { ScopedFolder } from './scoped-folder';
import { noWorkspace } from './workspace-file';

export interface NodeChoice {
  readonly node: string;
  /**
   * Scope values from elsewhere, such as an inventory. They override the workspace file's. If given, even empty, the
   * node need not be listed there. Without a workspace file, their order is the order of the scopes.
   */
  readonly tags?: Tags;
  /** Each replaces whole values, after the layers. */
  readonly overrides?: readonly Layer[];
}

function layerIdsOf({ workspace, path }: ScopedFolder, { node, tags }: NodeChoice): string[] {
  requireName('node', node);
  if (!tags) {
    if (!workspace) throw noWorkspace(path);
    return layersOf(workspace.scopes, node, tagsOf(workspace, node));
  }
  for (const [type, value] of tags) {
    if (workspace) requireScopeType(workspace, type);
    requireName('scope type', type);
    requireName('scope value', value);
  }
  const all = new Map([...(workspace?.nodes.get(node) ?? []), ...tags]);
  return layersOf(workspace?.scopes ?? [...tags.keys()], node, all);
}

/**
 * Resolves a node's values for one document of the folder, with the source of each. Throws for a name that no document
 * of the folder declares, so that a misspelt flag is not silently ignored.
 * @param declared The document's own parameters, from `declarationsIn`.
 */
export async function resolveNode(
  folder: ScopedFolder,
  declared: Declarations,
  choice: NodeChoice,
): Promise<Resolution> {
  const files = await Promise.all(layerIdsOf(folder, choice).map((id) => folder.layer(id)));
  const layers = files.filter((file) => file !== undefined);
  if (layers.some((layer) => ineffectiveNames(layer, declared).length > 0)) {
    const shared = new Map([...(await folder.declared()), ...declared]);
    const unknown = layers.flatMap((layer) => ineffectiveNames(layer, shared));
    if (unknown.length > 0) throw new Failure('binding', unknown);
  }
  const own = layers.map(({ id, parameters }) => ({ id, parameters: declaredOnly(parameters, declared) }));
  return mergeLayers(own, choice.overrides);
}

/** Resolves one node. To resolve many, open the folder once and call `resolveNode` for each. */
export async function resolveDocument(
  document: Source,
  folder: string,
  choice: NodeChoice,
  onWarning: OnWarning,
): Promise<Resolution> {
  const declared = declarationsIn(document);
  try {
    return await resolveNode(await ScopedFolder.open(folder, onWarning), declared, choice);
  } catch (error) {
    // A document with a syntax error seems to lack parameters. Let the run report the syntax error instead.
    if (parseText(document).diagnostics.length > 0) return mergeLayers([]);
    throw error;
  }
}

export async function readParameterFile(path: string, onWarning: OnWarning): Promise<Layer> {
  const source = await readTextFile(path, { cwd: dirname(path) });
  for (const warning of encodingWarnings(source)) onWarning(warning);
  return { id: basename(path), parameters: readParameters(source) };
}

/** The three ways in which the console supplies values. The later ones win. */
export interface ParameterChoice {
  readonly node?: string;
  readonly parametersFile?: string;
  readonly parameters?: ValueMap;
}

export async function resolveParameters(
  choice: ParameterChoice,
  document: Source,
  folder: string,
  onWarning: OnWarning,
): Promise<SuppliedParameters> {
  const { node, parametersFile, parameters } = choice;
  const overrides = [
    ...(parametersFile === undefined ? [] : [await readParameterFile(parametersFile, onWarning)]),
    ...(parameters ? [{ id: 'this run', parameters: suppliedFrom(parameters) }] : []),
  ];
  return (
    node === undefined
      ? mergeLayers([], overrides)
      : await resolveDocument(document, folder, { node, overrides }, onWarning)
  ).parameters;
}
