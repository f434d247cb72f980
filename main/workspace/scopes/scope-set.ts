import { basename, dirname } from 'node:path';
import { undeclaredParameterErrors } from '#shared/document/bind';
import type { Document } from '#shared/document/document';
import { suppliedFrom, valuesOf, type SuppliedParameters } from '#shared/document/parameter-source';
import { readDocument } from '#shared/document/read';
import { isSecureType } from '#shared/expression/parameter-type';
import type { ScopeSet } from '#shared/ipc/scopes';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import type { LayerRules } from '#shared/scopes/check-layer';
import { markSecureAsSecret, declaredOnly, type Declarations } from '#shared/scopes/declarations';
import { DEFAULT_LAYER } from '#shared/scopes/names';
import type { Workspace } from '#shared/scopes/workspace';
import { parseText } from '#shared/text/parse';
import type { Source } from '#shared/text/source';
import { mapEntries, redactMarked } from '#shared/value/value';
import { checkScopes } from './check-scopes';
import { readParameterFile } from './resolve-node';
import { ScopedFolder } from './scoped-folder';
import { findWorkspaceFile, type WorkspaceFile } from './workspace-file';

const NO_SCOPES = { layers: [], sharedWith: new Map(), problems: [] } as const;

/** Redacts values that are secure in the edited text or in any saved document, so that an edit cannot reveal one. */
function redactSecure(
  parameters: SuppliedParameters,
  document: Document,
  saved: Iterable<Declarations>,
): SuppliedParameters {
  const own = declaredOnly(parameters, document.parameters);
  const marked = [document.parameters, ...saved].reduce(markSecureAsSecret, own);
  return suppliedFrom(mapEntries(valuesOf(marked), redactMarked));
}

const withoutFile = ({ path: _path, source: _source, ...workspace }: WorkspaceFile): Workspace => workspace;

async function loadLayers(document: Document, path: string): Promise<ScopeSet> {
  const workspaceFile = await findWorkspaceFile(dirname(path));
  if (workspaceFile === undefined) return NO_SCOPES;
  const warnings: Diagnostic[] = [];
  try {
    const folder = await ScopedFolder.open(dirname(path), (warning) => warnings.push(warning));
    const { layers, diagnostics } = await checkScopes(folder, document);
    const saved = await folder.documents();
    const others = [...saved].filter(([name]) => name !== basename(path));
    const sharers = (parameter: string): string[] =>
      others.flatMap(([name, declared]) => (declared.has(parameter) ? name : []));
    return {
      workspaceFile,
      workspace: folder.workspace && withoutFile(folder.workspace),
      layers: layers.map(({ id, parameters }) => ({
        id,
        parameters: redactSecure(parameters, document, saved.values()),
      })),
      sharedWith: new Map(Array.from(document.parameters.keys(), (name) => [name, sharers(name)])),
      problems: [...diagnostics, ...warnings],
    };
  } catch (error) {
    return { ...NO_SCOPES, workspaceFile, problems: asFailure(error).diagnostics };
  }
}

async function loadParameterFile(
  document: Document,
  path: string | undefined,
  file: string,
): Promise<ScopeSet['file']> {
  const warnings: Diagnostic[] = [];
  try {
    const { id, parameters } = await readParameterFile(file, (warning) => warnings.push(warning));
    const saved = path === undefined ? [] : (await new ScopedFolder(dirname(path)).documents()).values();
    return {
      id,
      parameters: redactSecure(parameters, document, saved),
      problems: [...undeclaredParameterErrors(document, parameters), ...warnings],
    };
  } catch (error) {
    return { id: basename(file), parameters: new Map(), problems: asFailure(error).diagnostics };
  }
}

/** Loads a document's scopes for the console. Errors in the files are returned, not thrown. */
export async function loadScopeSet(source: Source, path?: string, parametersFile?: string): Promise<ScopeSet> {
  const { document } = readDocument({ parsed: parseText(source), path: [] });
  return {
    ...(path === undefined ? NO_SCOPES : await loadLayers(document, path)),
    file: parametersFile === undefined ? undefined : await loadParameterFile(document, path, parametersFile),
  };
}

/** Finds the rules for a parameter file. Its documents are in its own folder, or one or two folders up. */
export async function loadRulesForFile(path: string): Promise<LayerRules | undefined> {
  const own = dirname(path);
  const candidates = basename(own) === DEFAULT_LAYER ? [dirname(own)] : [own, dirname(own), dirname(dirname(own))];
  for (const candidate of candidates) {
    const folder = new ScopedFolder(candidate);
    const declared = new Map(
      Array.from(await folder.declared(), ([name, parameter]) => [
        name,
        isSecureType(parameter.type) ? { ...parameter, defaultValue: undefined, allowedValues: undefined } : parameter,
      ]),
    );
    // An invalid schema is reported with the layers.
    if (declared.size > 0) return { declared, schema: await folder.schema().catch(() => undefined) };
  }
  return undefined;
}
