import { isParameterFile, isWorkspaceFile } from '#shared/scopes/file-kinds';
import { EMPTY_MAP, equals } from '#shared/value/value';
import { attempt } from '../../ui/components/Toasts';
import { analyses } from '../analysis/analysis-store';
import { changeSurroundings, surroundings } from '../analysis/setting';
import { activeDocument, fileOf, useDocuments, type OpenDocument } from '../documents/document-store';
import { api } from '../ipc';
import { plainValues, resolveChoice } from './choice';
import { choiceOf, choices, declaredIn, reloadScopes, scopeSets } from './parameter-store';

/** Hands the values in effect to the analysis, which is how the outline and the graph follow a flag. */
function passValuesOn({ id }: OpenDocument): void {
  const declared = declaredIn(id);
  const parameters = plainValues(resolveChoice(choiceOf(id), declared, scopeSets.get(id)), declared);
  if (!equals(parameters, surroundings.get(id)?.parameters ?? EMPTY_MAP)) changeSurroundings(id, { parameters });
}

async function readFilesFor(document: OpenDocument): Promise<void> {
  const { id, path, text } = document;
  const source = { file: fileOf(document), text };
  if (!isParameterFile(source)) return isWorkspaceFile(source) ? undefined : reloadScopes(id);
  if (path !== undefined) changeSurroundings(id, { layerRules: await api.loadLayerRules({ path }) });
}

let lastRead = '';

function catchUp(): void {
  const document = activeDocument();
  if (!document || !analyses.get(document.id)) return;
  passValuesOn(document);
  const { id, path, version } = document;
  const types = Array.from(declaredIn(id), ([name, { type }]) => [name, type]);
  const occasion = JSON.stringify([id, path, version, choiceOf(id).file, types]);
  if (occasion === lastRead) return;
  lastRead = occasion;
  attempt('The parameter files could not be read', () => readFilesFor(document));
}

/** From now on, the document in front is kept up with its parameter files, and with what is chosen for it. */
export function keepValuesCurrent(): void {
  for (const store of [useDocuments, analyses, choices, scopeSets]) store.subscribe(catchUp);
  // Git, or another editor, may have changed the files.
  window.addEventListener('focus', () => {
    lastRead = '';
    catchUp();
  });
}
