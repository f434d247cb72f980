import { Range, type languages } from 'monaco-editor/editor';
import { callWorker, callWorkerWithSignal } from '../../../stores/analysis/worker-client';
import { documentIdOf, rangeIn, workspaceEdit } from '../../../stores/documents/text-models';
import { warnAboutRenamedParameter } from '../../../stores/parameters/rename-warning';
import { toast } from '../../../ui/components/Toasts';
import { offsetRequest, signalOf } from './requests';

const NO_NAMES = { refusal: 'Nothing in this kind of file can be renamed.' };

export const definitionProvider: languages.DefinitionProvider = {
  async provideDefinition(model, position, token) {
    const range = await callWorkerWithSignal(signalOf(token), 'definitionAt', offsetRequest(model, position));
    return range && { uri: model.uri, range: rangeIn(model, range) };
  },
};

export const referenceProvider: languages.ReferenceProvider = {
  // Always include the declaration. Without it, Monaco would jump to a single use instead of listing it.
  async provideReferences(model, position, _context, token) {
    const references = await callWorkerWithSignal(signalOf(token), 'referencesAt', offsetRequest(model, position));
    return references?.map(({ range }) => ({ uri: model.uri, range: rangeIn(model, range) }));
  },
};

export const renameProvider: languages.RenameProvider = {
  async resolveRenameLocation(model, position) {
    const target = (await callWorker('renameTargetAt', offsetRequest(model, position))) ?? NO_NAMES;
    if ('refusal' in target) return { range: Range.fromPositions(position), text: '', rejectReason: target.refusal };
    return { range: rangeIn(model, target.range), text: target.name };
  },
  async provideRenameEdits(model, position, name) {
    const version = model.getVersionId();
    const renaming = (await callWorker('renameAt', { ...offsetRequest(model, position), name })) ?? NO_NAMES;
    if ('refusal' in renaming) {
      // Show a toast, as Monaco only logs a rejection at this stage.
      toast({ tone: 'warning', title: 'Nothing was renamed', detail: renaming.refusal });
      return { edits: [] };
    }
    if (renaming.caution) toast({ tone: 'warning', title: 'Check the renamed uses', detail: renaming.caution });
    if (renaming.parameter !== undefined) warnAboutRenamedParameter(documentIdOf(model), renaming.parameter);
    return workspaceEdit(model, renaming.edits, version);
  },
};
