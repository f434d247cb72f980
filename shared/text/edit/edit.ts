import type { TextEdit } from '../../problem/diagnostic';
import { failure, type Failure } from '../../problem/failure';
import { formatJson } from '../../value/json';
import {
  describeKind,
  formatPath,
  isList,
  isMap,
  valueAt,
  withEntry,
  without,
  type Path,
  type Value,
} from '../../value/value';
import type { Format } from '../syntax';
import { blockSlots } from './block-edits';
import {
  insertMember,
  removeMember,
  replaceNode,
  positionOfMember,
  expandAlias,
  type TreePosition,
} from './node-edits';
import { readTree } from './read-tree';
import { chainEdits, replacing } from './text-edits';
import { contains, type Member, type Tree, type TreeNode } from './tree';
import { inlineYaml } from './write-yaml';

// Minimal edits of YAML or JSON text, which keep comments, quotes and layout. As in an edit by hand, a change at or
// inside an anchor shows in its aliases. A change through an alias affects only that alias, which is expanded in place.
// `format` is needed only if it cannot be detected, as for an empty text.

const memberAt = (node: TreeNode | undefined, step: string | number | undefined): Member | undefined => {
  if (typeof step === 'string') return node?.members.findLast(({ key }) => key?.name === step);
  return step !== undefined && isList(node?.value) ? node.members[step] : undefined;
};

/** Follows the path as far as the tree has nodes for it. Returns the last node and the remaining steps. */
function descend(text: string | Tree, path: Path, format: Format | undefined): TreePosition & { readonly rest: Path } {
  const tree = typeof text === 'string' ? readTree(text, format) : text;
  let position: TreePosition = { tree, node: tree.root, inFlow: tree.format === 'json' };
  let depth = 0;
  for (let member; (member = memberAt(position.node, path[depth])); depth++)
    position = positionOfMember(position, member);
  return { ...position, rest: path.slice(depth) };
}

function shapeError(path: Path, value: Value | undefined, wanted: string): Failure {
  const subject = path.length > 0 ? `'${formatPath(path)}'` : 'The top level';
  const kind = value === undefined ? 'missing' : describeKind(value);
  return failure(
    'failed',
    `${subject} is ${isList(value) ? `${kind} of length ${value.length}` : kind}, not ${wanted}.`,
  );
}

/** A copy of `root` with `value` at the path. What is missing or null on the way is created. */
export function withValueAt(root: Value | undefined, path: Path, value: Value, depth = 0): Value {
  const step = path[depth];
  if (step === undefined) return value;
  const parent = root ?? (typeof step === 'string' ? new Map<string, Value>() : []);
  const child = (): Value => withValueAt(valueAt(parent, [step]), path, value, depth + 1);
  if (typeof step === 'string' && isMap(parent)) return withEntry(parent, step, child());
  if (typeof step === 'number' && isList(parent) && step <= parent.length) return parent.toSpliced(step, 1, child());
  throw shapeError(
    path.slice(0, depth),
    parent,
    typeof step === 'string' ? 'an object' : `an array that reaches [${step}]`,
  );
}

/** Rewrites the whole node. For a collection without members of its own in the text, such as an alias. */
const rewriteAt = (position: TreePosition & { rest: Path }, value: Value): TextEdit[] =>
  replaceNode(position, withValueAt(position.node?.value, position.rest, value));

/**
 * Sets the value at the path. Missing objects on the way are created.
 * @param text For many edits of one text, pass its `readTree`, so that it is parsed once.
 * @param before The key that a new key goes before. Without it, or if it is missing, the new key comes last.
 */
export function setAt(text: string | Tree, path: Path, value: Value, format?: Format, before?: string): TextEdit[] {
  const position = descend(text, path, format);
  const [step] = position.rest;
  const whole = withValueAt(position.node?.value, path, value, path.length - position.rest.length);
  if (step === undefined) return replaceNode(position, whole);
  const key = typeof step === 'string' ? step : undefined;
  const members = position.node?.members ?? [];
  const next = before === undefined ? -1 : members.findIndex((member) => member.key?.name === before);
  return insertMember(position, next < 0 ? members.length : next, key, valueAt(whole, [step]) ?? null, whole);
}

/** Removes the key or the item. Returns no edits if it does not exist. */
export function removeAt(text: string | Tree, path: Path, format?: Format): TextEdit[] {
  const step = path.at(-1);
  const position = descend(text, path.slice(0, -1), format);
  const parent = valueAt(position.node?.value, position.rest);
  if (step === undefined || valueAt(parent, [step]) === undefined) return [];
  const rest = isMap(parent)
    ? without(parent, String(step))
    : isList(parent)
      ? parent.toSpliced(Number(step), 1)
      : null;
  const member = position.rest.length === 0 ? memberAt(position.node, step) : undefined;
  if (!position.node || !member) return setAt(position.tree, path.slice(0, -1), rest);
  const edits = removeMember(position, position.node, member, rest);
  const isRepeated = position.node.members.some((other) => other !== member && other.key?.name === step);
  return isRepeated
    ? chainEdits(position.tree.text, edits, (next) => removeAt(next, path, position.tree.format))
    : edits;
}

/** Adds an item to the array at the path, so that it has that index. An array that is missing or null is created. */
export function insertAt(text: string, path: Path, index: number, value: Value, format?: Format): TextEdit[] {
  const position = descend(text, path, format);
  const list = valueAt(position.node?.value, position.rest) ?? [];
  if (!isList(list) || index < 0 || index > list.length)
    throw shapeError(path, list, `an array that reaches [${index}]`);
  const whole = list.toSpliced(index, 0, value);
  return position.rest.length > 0
    ? setAt(text, path, whole, format)
    : insertMember(position, index, undefined, value, whole);
}

const moved = <Item>(items: readonly Item[], from: number, to: number): Item[] =>
  items.toSpliced(from, 1).toSpliced(to, 0, ...items.slice(from, from + 1));

/** Moves an item of the array at the path, so that it has the index `to`. In block style its comments go with it. */
export function moveItem(text: string, path: Path, from: number, to: number, format?: Format): TextEdit[] {
  const position = descend(text, path, format);
  const { tree, node } = position;
  const list = valueAt(node?.value, position.rest);
  const [first, last] = [Math.min(from, to), Math.max(from, to)];
  if (!isList(list) || first < 0 || last >= list.length)
    throw shapeError(path, list, `an array that reaches [${last}]`);
  if (from === to) return [];
  if (!node || position.rest.length > 0 || node.members.length === 0) return rewriteAt(position, moved(list, from, to));

  const order = moved(node.members, from, to);
  const positionOf = (offset: number): number =>
    order.findIndex((each) => contains({ ...each, end: each.end + 1 }, offset));
  const beforeTheirAnchor = tree.aliases.filter(
    ({ start, target }) => contains(node, start) && positionOf(start) < positionOf(target),
  );
  if (beforeTheirAnchor.length > 0) {
    return chainEdits(text, beforeTheirAnchor.map(expandAlias), (next) => moveItem(next, path, from, to, tree.format));
  }
  const slots =
    node.style === 'block'
      ? blockSlots(tree, node)
      : node.members.map(({ start, end }) => ({ start, end, text: text.slice(start, end) }));
  const contents = moved(slots, from, to);
  return slots.map(({ start, end }, i) => replacing(start, end, contents[i]?.text ?? '')).slice(first, last + 1);
}

/** Renames the key at the end of the path, keeping its position. */
export function renameKey(text: string, path: Path, name: string, format?: Format): TextEdit[] {
  const old = path.at(-1);
  const position = descend(text, path.slice(0, -1), format);
  const map = valueAt(position.node?.value, position.rest);
  if (!isMap(map) || typeof old !== 'string' || !map.has(old)) throw shapeError(path, undefined, 'a key');
  if (name === old) return [];
  if (map.has(name)) throw failure('failed', `There is already a key '${name}' beside '${formatPath(path)}'.`);
  const keys = (position.rest.length === 0 ? (position.node?.members ?? []) : []).flatMap(({ key }) =>
    key?.name === old ? key : [],
  );
  if (keys.length === 0)
    return rewriteAt(position, new Map(Array.from(map, ([key, item]) => [key === old ? name : key, item])));
  return keys.map(({ start, end }) => {
    const inFlow = position.node?.style === 'flow';
    return replacing(
      start,
      end,
      position.tree.format === 'json' ? formatJson(name) : inlineYaml(name, inFlow, text.slice(start, end)),
    );
  });
}
