import { isLegacyWinGet } from '../../document/dialects';
import { readTree } from '../../text/edit/read-tree';
import { applyEdits, editsBetween } from '../../text/edit/text-edits';
import type { Tree } from '../../text/edit/tree';
import type { Source } from '../../text/source';
import { equals, type Value } from '../../value/value';
import { inspect, type InspectionInput } from '../analysis/inspect';
import { identitiesIn, type DocumentAction, type EditResult } from './action';
import { addDependency, removeBrokenDependencies, removeDependency } from './dependencies';
import { duplicateInstance, moveInstance, removeInstance } from './instances';
import { endLoop, renameEntry, renameInstance, startLoop } from './names';
import { addInstance } from './new-instance';
import { setPart, setProperties } from './values';

/** The format of an empty text is taken from its file name. */
export const treeOf = ({ file, text }: Source): Tree =>
  readTree(text, text.trim() === '' && file.endsWith('.json') ? 'json' : undefined);

async function add(input: InspectionInput, tree: Tree, action: DocumentAction & { kind: 'add' }): Promise<EditResult> {
  const { edits, select } = addInstance(tree, action.instance, action.at);
  if (!action.on) return { edits, select };
  const source = { ...input.source, text: applyEdits(tree.text, edits) };
  const linked = await computeEdits({ ...input, source }, { kind: 'addDependency', at: select, on: action.on });
  return 'refusal' in linked
    ? linked
    : { edits: editsBetween(tree.text, applyEdits(source.text, linked.edits)), select };
}

async function editsFor(input: InspectionInput, tree: Tree, action: DocumentAction): Promise<EditResult> {
  const { at } = action;
  switch (action.kind) {
    case 'set':
      return { edits: setPart(tree, at, action.path, action.value) };
    case 'fill':
      return { edits: setProperties(tree, at, action.properties) };
    case 'add':
      return add(input, tree, action);
    case 'move':
      return moveInstance(tree, at, action.by);
    case 'duplicate':
      return duplicateInstance(tree, await inspect(input), at);
    case 'remove':
      return removeInstance(tree, await inspect(input), at);
    case 'rename':
      return renameInstance(tree, await inspect(input), at, action.name);
    case 'renameEntry':
      return renameEntry(tree, await inspect(input), action);
    case 'startLoop':
      return startLoop(tree, await inspect(input), at);
    case 'endLoop':
      return endLoop(tree, await inspect(input), at);
    case 'addDependency':
      return addDependency(tree, await inspect(input), at, action.on);
    case 'removeDependency':
      return removeDependency(tree, await inspect(input), at, action.on);
    case 'removeBrokenDependencies':
      return removeBrokenDependencies(tree, await inspect(input), at);
  }
}

interface EditOptions {
  /** The `treeOf` the text, if the caller already has it. */
  readonly tree?: Tree;
  /** `identitiesIn` of the data that the user saw, which may be slightly older than the text. */
  readonly seen?: Value;
}

/** The minimal text edits for an action, or the reason why it is refused. Throws on a syntax error. */
export async function computeEdits(
  input: InspectionInput,
  action: DocumentAction,
  { tree = treeOf(input.source), seen }: EditOptions = {},
): Promise<EditResult> {
  const data = tree.root?.value;
  if (isLegacyWinGet(data)) return { refusal: 'This is a WinGet 0.2 file. Convert it to a DSC v3 document first.' };
  if (seen !== undefined && !equals(seen, identitiesIn(data, action))) {
    return { refusal: 'The text changed just before, so nothing was done. Try again.' };
  }
  return editsFor(input, tree, action);
}
