import { escapeLiteral, isExpression } from '../../expression/parse';
import { quoteString } from '../../expression/tokens';
import { renameKey } from '../../text/edit/edit';
import type { Tree } from '../../text/edit/tree';
import { toMap } from '../../value/plain';
import type { Path } from '../../value/value';
import type { DocumentInspection } from '../analysis/inspect';
import { renameAt } from '../service/rename';
import type { DocumentEdit, EditResult, Section } from './action';
import { instanceAt, nameOf } from './instance-at';
import { composeEdits, dataAt, setPart, type EditStep } from './values';

/** An offset just inside the name, whether or not it is quoted. */
const offsetIn = ({ parsed }: DocumentInspection, path: Path, part?: 'key'): number =>
  parsed.rangeOf(path, part).start + 1;

/** Renaming a literal name updates its uses. With an expression only the name is set, since its value is unknown. */
export function renameInstance(tree: Tree, inspection: DocumentInspection, at: Path, name: string): EditResult {
  const { instance, unit } = instanceAt(inspection, at);
  const written = dataAt(tree, [...at, 'name']);
  const hasUses = typeof written === 'string' && written !== '' && unit.document.instances.includes(instance);
  if (hasUses && !isExpression(written) && !isExpression(name)) {
    return renameAt(inspection, offsetIn(inspection, [...at, 'name']), name);
  }
  return { edits: setPart(tree, at, ['name'], name) };
}

export function renameEntry(
  tree: Tree,
  inspection: DocumentInspection,
  { at, section, entry, name }: { at: Path; section: Section; entry: string; name: string },
): EditResult {
  const path = [...at, section, entry];
  if (section !== 'outputs') return renameAt(inspection, offsetIn(inspection, path, 'key'), name);
  if (dataAt(tree, [...at, section, name]) !== undefined)
    return { refusal: `Another output already has the name '${name}'.` };
  return { edits: renameKey(tree.text, path, name, tree.format) };
}

/**
 * Each iteration needs a unique name, so the index is appended. Uses of the instance then refer to the first iteration.
 */
export function startLoop(tree: Tree, inspection: DocumentInspection, at: Path): EditResult {
  const { name } = instanceAt(inspection, at).instance;
  const renamed = isExpression(name) ? { edits: [] } : renameInstance(tree, inspection, at, `${name} 0`);
  if ('refusal' in renamed) return renamed;
  const stem = isExpression(name) ? `${name.trim().slice(1, -1)}, ' '` : quoteString(`${name} `);
  const steps: EditStep[] = [
    () => renamed.edits,
    (next) => setPart(next, at, ['name'], `[concat(${stem}, string(copyIndex()))]`),
    (next) => setPart(next, at, ['copy'], toMap({ name: 'items', count: 1n })),
  ];
  return { edits: composeEdits(tree, steps) };
}

/** Turns a loop into a plain instance, with the name of its first iteration. */
export function endLoop(tree: Tree, inspection: DocumentInspection, at: Path): DocumentEdit {
  const analyzed = instanceAt(inspection, at);
  const name = analyzed.expansion.length > 0 ? escapeLiteral(nameOf(analyzed)) : analyzed.instance.name;
  const steps: EditStep[] = [
    (next) => setPart(next, at, ['copy'], undefined),
    (next) => setPart(next, at, ['name'], name),
  ];
  return { edits: composeEdits(tree, steps) };
}
