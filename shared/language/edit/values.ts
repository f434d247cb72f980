import type { TextEdit } from '../../problem/diagnostic';
import { removeAt, setAt } from '../../text/edit/edit';
import { readTree } from '../../text/edit/read-tree';
import { applyEdits, editsBetween } from '../../text/edit/text-edits';
import type { Tree } from '../../text/edit/tree';
import { isList, isMap, valueAt, type Path, type Value, type ValueMap } from '../../value/value';

/** The conventional order of the keys of a document, and of an instance. */
const KEY_ORDERS = [
  ['$schema', 'parameters', 'variables', 'functions', 'resources', 'outputs'],
  ['name', 'type', 'requireVersion', 'condition', 'copy', 'dependsOn', 'properties'],
];

/** These collections are removed with their last entry, since an empty one means nothing. */
const OPTIONAL_COLLECTIONS: readonly unknown[] = ['parameters', 'variables', 'outputs', 'dependsOn'];

export const dataAt = ({ root }: Tree, path: Path): Value | undefined => valueAt(root?.value, path);

export const sizeOf = (value: Value | undefined): number =>
  isMap(value) ? value.size : isList(value) ? value.length : 0;

function keyAfter(owner: Value | undefined, [key]: Path): string | undefined {
  if (typeof key !== 'string' || !isMap(owner) || owner.has(key)) return undefined;
  const order = KEY_ORDERS.find((keys) => keys.includes(key));
  return order?.slice(order.indexOf(key)).find((later) => owner.has(later));
}

/** Sets a part of the instance or document at `at`, or without a value removes it. */
export function setPart(tree: Tree, at: Path, path: Path, value: Value | undefined): TextEdit[] {
  const whole = [...at, ...path];
  if (value !== undefined) return setAt(tree, whole, value, tree.format, keyAfter(dataAt(tree, at), path));
  if (dataAt(tree, whole) === undefined) return [];
  const parent = whole.slice(0, -1);
  const isLast = path.length === 2 && OPTIONAL_COLLECTIONS.includes(path[0]) && sizeOf(dataAt(tree, parent)) === 1;
  return removeAt(tree, isLast ? parent : whole);
}

export type EditStep = (tree: Tree) => readonly TextEdit[];

/** Applies each step to the result of the previous one, and returns the combined edits of the original text. */
export function composeEdits(first: Tree, steps: readonly EditStep[]): TextEdit[] {
  const result = steps.reduce(
    (text, step) => applyEdits(text, step(text === first.text ? first : readTree(text, first.format))),
    first.text,
  );
  return editsBetween(first.text, result);
}

export function setProperties(tree: Tree, at: Path, properties: ValueMap): TextEdit[] {
  const stepOf =
    ([name, value]: [string, Value]): EditStep =>
    (next) =>
      setPart(next, at, ['properties', name], value);
  return composeEdits(tree, [...properties].map(stepOf));
}

/**
 * Removes the value at each path. The paths must be in text order. Parsing a long text is slow, so it is parsed again
 * only where two removals would touch.
 */
export function removeAll(first: Tree, paths: readonly Path[]): TextEdit[] {
  let tree = first;
  let batch: TextEdit[] = [];
  let previous: Path = [];
  for (const path of paths.toReversed()) {
    let edits = removeAt(tree, path);
    const isSibling = path.length === previous.length && path.slice(0, -1).every((step, at) => step === previous[at]);
    const touches = edits.some(({ range }) => batch.some((other) => range.end >= other.range.start));
    if (isSibling || touches) {
      [tree, batch] = [readTree(applyEdits(tree.text, batch), tree.format), []];
      edits = removeAt(tree, path);
    }
    batch.push(...edits);
    previous = path;
  }
  return editsBetween(first.text, applyEdits(tree.text, batch));
}
