import { Range, type languages } from 'monaco-editor/editor';
import { ask, askUnless } from '../../../stores/analysis/ask';
import { documentIdOf, rangeIn, workspaceEdit } from '../../../stores/documents/text-models';
import { noteRenamedParameter } from '../../../stores/parameters/renamed';
import { toast } from '../../../ui/components/Toasts';
import { at, signalOf } from './asking';

const NO_NAMES = { refusal: 'Nothing in this kind of file can be renamed.' };

export const definitionProvider: languages.DefinitionProvider = {
  async provideDefinition(model, position, token) {
    const range = await askUnless(signalOf(token), 'definitionAt', at(model, position));
    return range && { uri: model.uri, range: rangeIn(model, range) };
  },
};

export const referenceProvider: languages.ReferenceProvider = {
  // The declaration always counts. Without it, Monaco would jump to a single use instead of listing it.
  async provideReferences(model, position, _context, token) {
    const references = await askUnless(signalOf(token), 'referencesAt', at(model, position));
    return references?.map(({ range }) => ({ uri: model.uri, range: rangeIn(model, range) }));
  },
};

export const renameProvider: languages.RenameProvider = {
  async resolveRenameLocation(model, position) {
    const target = (await ask('renameTargetAt', at(model, position))) ?? NO_NAMES;
    if ('refusal' in target) return { range: Range.fromPositions(position), text: '', rejectReason: target.refusal };
    return { range: rangeIn(model, target.range), text: target.name };
  },
  async provideRenameEdits(model, position, name) {
    const version = model.getVersionId();
    const renaming = (await ask('renameAt', { ...at(model, position), name })) ?? NO_NAMES;
    if ('refusal' in renaming) {
      // At this stage Monaco would only log the reason.
      toast({ tone: 'warning', title: 'Nothing was renamed', detail: renaming.refusal });
      return { edits: [] };
    }
    if (renaming.caution) toast({ tone: 'warning', title: 'Check the renamed uses', detail: renaming.caution });
    if (renaming.parameter !== undefined) noteRenamedParameter(documentIdOf(model), renaming.parameter);
    return workspaceEdit(model, renaming.edits, version);
  },
};
