// What an edit of JSON or YAML takes away or alters, beyond the value that the document names.
import type { Range } from '#shared/problem/diagnostic';
import type { ItemEffect } from '#shared/run/change';
import type { Tree, TreeNode } from '#shared/text/edit/tree';
import { inlineYaml } from '#shared/text/edit/write-yaml';
import { equals, formatPath, isList, isMap, valueAt, type Path, type Value } from '#shared/value/value';
import { removalOf } from '../disk/text-change';

const COMMENT = { json: /\/\/[^\r\n]*|\/\*[^]*?\*\//g, yaml: /(?<!\S)#[^\r\n]*/g };

const shown = (value: Value | undefined): string | undefined =>
  value === undefined ? undefined : inlineYaml(value, false);

const nounOf = (path: Path): string => (typeof path.at(-1) === 'number' ? 'item' : 'key');

const removalAt = (path: Path, value: Value): ItemEffect => removalOf(nounOf(path), formatPath(path), shown(value));

/** The items that `others` lacks. Of equal ones, each is matched once. */
function missingFrom<Item>(items: readonly Item[], others: readonly string[], keyOf: (item: Item) => string): Item[] {
  const counts = new Map<string, number>();
  for (const key of others) counts.set(key, (counts.get(key) ?? 0) + 1);
  return items.filter((item) => {
    const key = keyOf(item);
    const count = counts.get(key) ?? 0;
    counts.set(key, count - 1);
    return count <= 0;
  });
}

/** The keys and items of the old value that the new one lacks, at any depth. */
function droppedFrom(before: Value | undefined, after: Value | undefined, path: Path): ItemEffect[] {
  if (isMap(before)) {
    return [...before].flatMap(([key, value]) => {
      const kept = valueAt(after, [key]);
      return kept === undefined ? removalAt([...path, key], value) : droppedFrom(value, kept, [...path, key]);
    });
  }
  if (!isList(before)) return [];
  const kept = isList(after) ? after.map((item) => inlineYaml(item, true)) : [];
  const dropped = missingFrom([...before.entries()], kept, ([, item]) => inlineYaml(item, true));
  return dropped.map(([index, item]) => removalAt([...path, index], item));
}

/** What changes anywhere but at the edited path: the places that share its value through an alias. */
function changedElsewhere(before: Value | undefined, after: Value | undefined, edited: Path, path: Path): ItemEffect[] {
  const isOnTheWay = path.every((step, depth) => step === edited[depth]);
  if (isOnTheWay && path.length === edited.length) return [];
  if ((isMap(before) && isMap(after)) || (isList(before) && isList(after))) {
    const steps = new Set<string | number>([...before.keys(), ...after.keys()]);
    return [...steps].flatMap((step) =>
      changedElsewhere(valueAt(before, [step]), valueAt(after, [step]), edited, [...path, step]),
    );
  }
  if (isOnTheWay || (before !== undefined && after !== undefined && equals(before, after))) return [];
  const action = before === undefined ? 'create' : after === undefined ? 'delete' : 'update';
  return [
    { kind: 'item', action, noun: nounOf(path), name: formatPath(path), before: shown(before), after: shown(after) },
  ];
}

/** The earlier entries of a repeated key, which the last one hides, and which a removal takes too. */
function hiddenEntries({ root, text }: Tree, path: Path): ItemEffect[] {
  const membersAt = (node: TreeNode | undefined, step: Path[number] | undefined) =>
    node?.members.filter(({ key }, index) => (key?.name ?? index) === step) ?? [];
  const parent = path.slice(0, -1).reduce((node, step) => membersAt(node, step).at(-1)?.node, root);
  const hidden = membersAt(parent, path.at(-1)).slice(0, -1);
  return hidden.map(({ node }, index) =>
    removalOf('value', `${index + 1} of ${formatPath(path)}`, text.slice(node.start, node.end)),
  );
}

/** Comments are what stands between the keys and the scalars. */
function commentsIn({ root, text, format }: Tree): string[] {
  const comments: string[] = [];
  let at = 0;
  const passOver = ({ start, end }: Range): void => {
    for (const comment of text.slice(at, start).match(COMMENT[format]) ?? []) comments.push(comment.trim());
    at = Math.max(at, end);
  };
  const visit = (node: TreeNode): void => {
    for (const { key, node: child } of node.members) {
      if (key) passOver(key);
      visit(child);
    }
    // A block scalar may have a comment on its first line.
    const header = node.style === 'block-scalar' ? /^[^\r\n]*/.exec(text.slice(node.start, node.end))?.[0] : '';
    if (node.members.length === 0 && node.style !== 'flow')
      passOver({ ...node, start: node.start + (header?.length ?? 0) });
  };
  if (root) visit(root);
  passOver({ start: text.length, end: text.length });
  return comments;
}

/** @param plain Gives a value of the old tree as a document would write it. */
export function lossesBetween(before: Tree, after: Tree, path: Path, plain: (value: Value) => Value): ItemEffect[] {
  const [old, now] = [before, after].map(({ root }) => valueAt(root?.value, path));
  const comments = missingFrom(commentsIn(before), commentsIn(after), String);
  return [
    ...(now === undefined ? hiddenEntries(before, path) : []),
    ...droppedFrom(old === undefined ? old : plain(old), now, path),
    ...(before.aliases.length > 0 ? changedElsewhere(before.root?.value, after.root?.value, path, []) : []),
    ...comments.map((comment, index) => removalOf('comment', `${index + 1} of ${formatPath(path)}`, comment)),
  ];
}
