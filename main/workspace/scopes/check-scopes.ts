import { join } from 'node:path';
import type { Document } from '#shared/document/document';
import { whyInvalid } from '#shared/document/parameter-check';
import { suppliedFrom } from '#shared/document/parameter-source';
import { isSecureType } from '#shared/expression/parameter-type';
import { isError, type Diagnostic } from '#shared/problem/diagnostic';
import { errorDiagnostic, Failure } from '#shared/problem/failure';
import { didYouMean, nearestName } from '#shared/problem/suggest';
import { checkLayer, schemaProblems, type LayerRules } from '#shared/scopes/check-layer';
import { declaredOnly } from '#shared/scopes/declarations';
import { effectiveValues } from '#shared/scopes/effective';
import { layerParts, layersOf } from '#shared/scopes/layers';
import { mergeLayers } from '#shared/scopes/merge';
import { DEFAULT_LAYER, NODE_SCOPE } from '#shared/scopes/names';
import { WORKSPACE_FILE } from '#shared/scopes/workspace';
import { listSubfolders, type LayerFile, type ScopedFolder } from './scoped-folder';

export interface ScopeCheck {
  /** The layers that could be read. */
  readonly layers: readonly LayerFile[];
  readonly rules: LayerRules;
  readonly diagnostics: readonly Diagnostic[];
}

/** The layers of each node, whether or not they have files. */
const stacksOf = ({ workspace }: ScopedFolder): [string, string[]][] =>
  workspace ? Array.from(workspace.nodes, ([node, tags]) => [node, layersOf(workspace.scopes, node, tags)]) : [];

function unusedLayers(folder: ScopedFolder, layers: readonly LayerFile[]): Diagnostic[] {
  const used = new Set([DEFAULT_LAYER, ...stacksOf(folder).flatMap(([, ids]) => ids)]);
  const present = new Set(layers.map(({ id }) => id));
  const lacking = [...used].filter((id) => !present.has(id));
  return layers
    .filter(({ id }) => !used.has(id))
    .map(({ id, parsed }) => ({
      severity: 'warning',
      code: 'unused-layer',
      message: `No node in ${WORKSPACE_FILE} has the layer ${id}.`,
      place: parsed.placeOf([]),
      hint: didYouMean(
        id,
        lacking.filter((other) => layerParts(other).type === layerParts(id).type),
      ),
    }));
}

async function findMisnamedFolders({ path, workspace }: ScopedFolder): Promise<Diagnostic[]> {
  const types = [DEFAULT_LAYER, ...(workspace?.scopes ?? []), NODE_SCOPE];
  const names = await listSubfolders(path);
  const lacking = types.filter((type) => !names.includes(type));
  return names.flatMap((name): Diagnostic[] => {
    const meant = types.includes(name) ? undefined : nearestName(name, lacking);
    if (meant === undefined) return [];
    const message = `The folder ${join(path, name)} is not a scope, so nothing in it applies.`;
    return [{ severity: 'warning', code: 'unused-layer', message, hint: `Did you mean '${meant}'?` }];
  });
}

/** Errors that appear only after merging: a missing value, or an object that is invalid as a whole. */
async function mergedErrors(document: Document, layers: readonly LayerFile[], rules: LayerRules): Promise<string[]> {
  const merged = mergeLayers(layers);
  const own = declaredOnly(merged.parameters, document.parameters);
  const { values } = await effectiveValues(document, { ...merged, parameters: own });
  const invalid = [...own].flatMap(([name, { value }]) => {
    const error = whyInvalid(value, document.parameters.get(name) ?? {});
    return error ? [`The parameter '${name}' ${error}.`] : [];
  });
  // Not missing: a parameter with a default, even one that needs the machine, or a secure one, which no layer should
  // set.
  const comesLater = (name = ''): boolean => {
    const { type, defaultValue } = rules.declared.get(name) ?? {};
    return defaultValue !== undefined || isSecureType(type);
  };
  const againstSchema = schemaProblems(new Map([...merged.parameters, ...suppliedFrom(values)]), rules)
    .filter(({ path: [name], property }) =>
      name === undefined ? !comesLater(property) : merged.parameters.has(String(name)),
    )
    .map(({ message }) => message);
  return [...invalid, ...againstSchema];
}

async function nodeProblems(folder: ScopedFolder, document: Document, layers: readonly LayerFile[], rules: LayerRules) {
  const byId = new Map(layers.map((layer) => [layer.id, layer]));
  const errorsByStack = new Map<string, string[]>();
  const nodesByError = new Map<string, string[]>();
  for (const [node, ids] of stacksOf(folder)) {
    const stack = ids.flatMap((id) => byId.get(id) ?? []);
    const key = stack.map(({ id }) => id).join('\n');
    const errors = errorsByStack.get(key) ?? (await mergedErrors(document, stack, rules));
    errorsByStack.set(key, errors);
    for (const error of errors) nodesByError.set(error, [...(nodesByError.get(error) ?? []), node]);
  }
  return Array.from(nodesByError, ([error, [node, ...others]]) =>
    errorDiagnostic(
      'invalid-node',
      `For the node '${node}'${others.length > 0 ? ` and ${others.length} more` : ''}: ${error}`,
    ),
  );
}

/** Checks every layer against the folder's parameters and schema, and then each node's merged values. */
export async function checkScopes(folder: ScopedFolder, document: Document): Promise<ScopeCheck> {
  const diagnostics: Diagnostic[] = [];
  const collectErrors = <Result>(reading: Promise<Result>): Promise<Result | undefined> =>
    reading.catch((error: unknown) => {
      if (!(error instanceof Failure)) throw error;
      diagnostics.push(...error.diagnostics);
      return undefined;
    });

  const declared = new Map([...(await folder.declared()), ...document.parameters]);
  const rules = { declared, schema: await collectErrors(folder.schema()) };
  const layers: LayerFile[] = [];
  for (const id of new Set([...(await folder.layerIds()), ...stacksOf(folder).flatMap(([, ids]) => ids)])) {
    const layer = await collectErrors(folder.layer(id));
    if (!layer) continue;
    layers.push(layer);
    diagnostics.push(...checkLayer(layer, rules));
  }
  // Skip the nodes if a layer has an error, which would be repeated for every node that uses the layer.
  if (!diagnostics.some(isError)) diagnostics.push(...(await nodeProblems(folder, document, layers, rules)));
  diagnostics.push(...unusedLayers(folder, layers), ...(await findMisnamedFolders(folder)));
  return { layers, rules, diagnostics };
}
