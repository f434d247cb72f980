// What a YAML file means to the program that reads it, where that is more than YAML 1.2's data.
import type { Tree, TreeNode } from '#shared/text/edit/tree';
import { inlineYaml, needsQuotesInYaml11, verbatim } from '#shared/text/edit/write-yaml';
import { isList, isMap, mapLeaves, type Value, type ValueMap } from '#shared/value/value';

export const MERGE_KEY = '<<';

/** Numbers of YAML 1.2 that are text in YAML 1.1. */
const NEW_NUMBER = /^[-+]?(?:0o|\d+e|[\d.]+e\d)|^[-+]\./i;

/** What a merge key adds: a map, or a list of maps of which the earlier ones win. */
function mergedBy(value: Value | undefined): ValueMap[] | undefined {
  const maps = isList(value) ? value : [value];
  return maps.every(isMap) ? [...maps] : undefined;
}

/** Whether the value of a merge key adds this key, itself or by a merge key of its own. */
export const mergesKey = (value: Value | undefined, key: string): boolean =>
  mergedBy(value)?.some((map) => map.has(key) || mergesKey(map.get(MERGE_KEY), key)) ?? false;

/**
 * A tree in whose values a scalar is `verbatim` if it has a tag, or if YAML 1.1 reads it otherwise. So it equals no
 * value of a document, and an edit that copies it keeps its meaning.
 */
export class YamlMeaning {
  readonly tree: Tree;
  /** For each verbatim scalar, what YAML 1.2 reads. */
  private readonly scalars = new Map<Value, Value>();
  private readonly misread = new Set<Value>();
  private readonly anchors = new Map<string, Value>();
  private readonly aliases: Map<number, Value>;

  /** @param merges Whether a merge key stands for the keys that it adds, or stays as a verbatim key. */
  constructor(
    private readonly source: Tree,
    private readonly merges: 'resolved' | 'verbatim',
  ) {
    this.aliases = new Map(source.aliases.map(({ start, value }) => [start, value]));
    const root = source.root && this.read(source.root);
    const aliases = source.aliases.map((alias) => ({ ...alias, value: this.aliases.get(alias.start) ?? null }));
    this.tree = { ...source, root, aliases };
  }

  /** A value of the tree, as YAML 1.2 reads its scalars. */
  plain(value: Value): Value {
    return mapLeaves(value, (leaf) => (this.scalars.has(leaf) ? (this.scalars.get(leaf) ?? null) : leaf));
  }

  /** Whether YAML 1.1 reads any part of a value of the tree otherwise. */
  isMisread(value: Value): boolean {
    return isList(value) || isMap(value)
      ? [...value.values()].some((it) => this.isMisread(it))
      : this.misread.has(value);
  }

  private read(node: TreeNode): TreeNode {
    const read = node.members.length > 0 ? this.collection(node) : { ...node, value: this.leaf(node) };
    if (node.anchor !== undefined) this.anchors.set(node.anchor, read.value);
    return read;
  }

  private collection(node: TreeNode): TreeNode {
    const members = node.members.map((member) => ({ ...member, node: this.read(member.node) }));
    if (isList(node.value)) return { ...node, members, value: members.map((member) => member.node.value) };
    const [own, inherited] = [new Map<string, Value>(), new Map<string, Value>()];
    for (const member of members) {
      const { key } = member;
      const maps = key?.name === MERGE_KEY && this.source.text[key.start] === '<' && mergedBy(member.node.value);
      if (key && maps) member.key = { ...key, name: verbatim(MERGE_KEY) };
      if (!maps || this.merges === 'verbatim') own.set(member.key?.name ?? '', member.node.value);
      else for (const map of maps.reverse()) for (const [name, value] of map) inherited.set(name, value);
    }
    return { ...node, members, value: inherited.size > 0 ? new Map([...inherited, ...own]) : own };
  }

  private leaf({ value, outerStart, start, end }: TreeNode): Value {
    const { text } = this.source;
    const written = text.slice(start, end);
    if (this.aliases.has(start) && written.startsWith('*')) {
      const anchored = this.anchors.get(written.slice(1)) ?? value;
      this.aliases.set(start, anchored);
      return anchored;
    }
    if (isList(value) || isMap(value)) return value;
    const tag = /(?<!\S)!\S*/.exec(text.slice(outerStart, start))?.[0];
    const isMisread =
      typeof value === 'string'
        ? written === value && needsQuotesInYaml11(value)
        : value !== null && NEW_NUMBER.test(written);
    if (tag === undefined && !isMisread) return value;
    const scalar = verbatim(tag === undefined ? written : `${tag} ${inlineYaml(value, true)}`);
    this.scalars.set(scalar, value);
    if (tag === undefined) this.misread.add(scalar);
    return scalar;
  }
}
