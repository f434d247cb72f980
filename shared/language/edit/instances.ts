import { escapeLiteral, isExpression } from '../../expression/parse';
import type { TextEdit } from '../../problem/diagnostic';
import { insertAt, moveItem, removeAt, setAt } from '../../text/edit/edit';
import { startOfLine } from '../../text/edit/lines';
import type { Tree } from '../../text/edit/tree';
import type { Path } from '../../value/value';
import type { DocumentInspection } from '../analysis/inspect';
import type { DocumentEdit, EditResult } from './action';
import { entriesNaming } from './dependencies';
import { instanceAt } from './instance-at';
import { nextStep, unusedInstanceName } from './new-instance';
import { composeEdits, dataAt, removeAll, setPart, sizeOf, type EditStep } from './values';

/** Text that cannot be copied as it is: a second anchor would capture later aliases, and `|+` absorbs blank lines. */
const UNSAFE_TO_REPEAT = /[\s[{,]&[^\s&]|[|>]\d?\+/;

/** Inserts a copy of the item after it. In block style the lines are copied verbatim, with their comments. */
function repeatItem(tree: Tree, { parsed }: DocumentInspection, at: Path): TextEdit[] {
  const { text, format } = tree;
  const edits = insertAt(text, at.slice(0, -1), Number(at.at(-1)) + 1, dataAt(tree, at) ?? null, format);
  const [edit] = edits;
  if (!edit || edits.length > 1 || edit.range.start < edit.range.end || !/^\s+- /.test(edit.text)) return edits;
  const lines = text.slice(startOfLine(text, parsed.rangeOf(at).start), edit.range.start);
  const isItem = /^ *- /.test(lines) && !UNSAFE_TO_REPEAT.test(lines);
  return isItem ? [{ ...edit, text: edit.text.replace(/[^\r\n][^]*/, () => lines) }] : edits;
}

export function duplicateInstance(tree: Tree, inspection: DocumentInspection, at: Path): DocumentEdit {
  const { instance } = instanceAt(inspection, at);
  const [list, step] = [at.slice(0, -1), at.at(-1)];
  const resources = dataAt(tree, list);
  const select = [...list, typeof step === 'number' ? step + 1 : nextStep(resources, instance.type)];
  const name = isExpression(instance.name)
    ? `[concat(${instance.name.trim().slice(1, -1)}, ' copy')]`
    : escapeLiteral(unusedInstanceName(`${instance.name.replace(/^\[\[/, '[')} copy`, resources));
  const copy: EditStep = () =>
    typeof step === 'number' ? repeatItem(tree, inspection, at) : setAt(tree, select, dataAt(tree, at) ?? null);
  return { edits: composeEdits(tree, [copy, (next) => setPart(next, select, ['name'], name)]), select };
}

export function moveInstance(tree: Tree, at: Path, by: number): EditResult {
  const [list, from] = [at.slice(0, -1), at.at(-1)];
  if (typeof from !== 'number') return { refusal: 'These instances are listed by key, so they cannot be reordered.' };
  const to = Math.max(0, Math.min(sizeOf(dataAt(tree, list)) - 1, from + by));
  return { edits: moveItem(tree.text, list, from, to, tree.format), select: [...list, to] };
}

/** Also removes the entries of `dependsOn` that name the instance. */
export function removeInstance(tree: Tree, inspection: DocumentInspection, at: Path): DocumentEdit {
  const { instance, unit } = instanceAt(inspection, at);
  const entries = unit.instances.flatMap((other) => entriesNaming(instance, other, unit));
  return { edits: composeEdits(tree, [() => removeAll(tree, entries), (next) => removeAt(next, at)]) };
}
