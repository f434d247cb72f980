import { Document, isMap, isNode, isScalar, isSeq, type Node } from 'yaml';
import { YAML_LAYOUT, yamlNodeOf } from '../../text/format-yaml';
import type { Path, Value } from '../../value/value';
import type { Comment } from './comments';

interface YamlEntry {
  /** The key, or the item itself. */
  readonly head: Node;
  readonly value: Node;
}

function childOf({ value: parent }: YamlEntry, step: Path[number]): YamlEntry | undefined {
  const pair = isMap(parent) ? parent.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
  const item = isSeq(parent) && typeof step === 'number' ? parent.items[step] : undefined;
  const [head, value] = pair ? [pair.key, pair.value] : [item, item];
  return isNode(head) && isNode(value) ? { head, value } : undefined;
}

/** The entry at the longest prefix of the path that exists. */
function nearest(entry: YamlEntry, [step, ...rest]: Path): YamlEntry {
  const child = step === undefined ? undefined : childOf(entry, step);
  return child ? nearest(child, rest) : entry;
}

const joined = (earlier: string | null | undefined, text: string): string =>
  // The library writes an empty comment only if it is given a space.
  (earlier ? `${earlier}\n` : '') + (text || ' ');

/** Like `formatYaml`, with each comment beside its part of the value. */
export function formatCommentedYaml(value: Value, comments: readonly Comment[]): string {
  const root = yamlNodeOf(value);
  const document = new Document(root);
  for (const { text, path, side } of comments) {
    const { head, value: node } = nearest({ head: root, value: root }, path);
    const fitsOnLine = isScalar(node) && !node.comment && !`${String(node.value)}${text}`.includes('\n');
    if (head === root && side === 'after') document.comment = joined(document.comment, text);
    else if (head === root) document.commentBefore = joined(document.commentBefore, text);
    else if (side === 'after' && fitsOnLine) node.comment = text;
    else head.commentBefore = joined(head.commentBefore, text);
  }
  return document.toString(YAML_LAYOUT);
}
