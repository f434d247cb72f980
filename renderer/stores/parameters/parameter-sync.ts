import { isParameterFile, isWorkspaceFile } from '#shared/scopes/file-kinds';
import { EMPTY_MAP, equals } from '#shared/value/value';
import { runInBackground } from '../../ui/components/Toasts';
import { documentContexts, updateDocumentContext } from '../analysis/analysis-context';
import { analyses } from '../analysis/analysis-store';
import { activeDocument, fileOf, useDocuments, type OpenDocument } from '../documents/document-store';
import { api } from '../ipc';
import { plainValues, resolveInputs } from './parameter-inputs';
import { declaredIn, inputsOf, parameterInputs, reloadScopes, scopeSets } from './parameter-store';

/** Passes the effective values to the analysis, so that the outline and the graph reflect conditions and loops. */
function sendValuesToAnalysis({ id }: OpenDocument): void {
  const declared = declaredIn(id);
  const parameters = plainValues(resolveInputs(inputsOf(id), declared, scopeSets.get(id)), declared);
  if (!equals(parameters, documentContexts.get(id)?.parameters ?? EMPTY_MAP)) updateDocumentContext(id, { parameters });
}

async function readFilesFor(document: OpenDocument): Promise<void> {
  const { id, path, text } = document;
  const source = { file: fileOf(document), text };
  if (!isParameterFile(source)) return isWorkspaceFile(source) ? undefined : reloadScopes(id);
  if (path !== undefined) updateDocumentContext(id, { layerRules: await api.loadLayerRules({ path }) });
}

let lastReadKey = '';

function syncActiveDocument(): void {
  const document = activeDocument();
  if (!document || !analyses.get(document.id)) return;
  sendValuesToAnalysis(document);
  const { id, path, version } = document;
  const types = Array.from(declaredIn(id), ([name, { type }]) => [name, type]);
  const readKey = JSON.stringify([id, path, version, inputsOf(id).file, types]);
  if (readKey === lastReadKey) return;
  lastReadKey = readKey;
  runInBackground('The parameter files could not be read', () => readFilesFor(document));
}

/** Starts keeping the active document's parameter values in sync with its files and the user's inputs. */
export function startParameterSync(): void {
  for (const store of [useDocuments, analyses, parameterInputs, scopeSets]) store.subscribe(syncActiveDocument);
  // Git, or another editor, may have changed the files.
  window.addEventListener('focus', () => {
    lastReadKey = '';
    syncActiveDocument();
  });
}
