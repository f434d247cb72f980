export interface TreeRow<Node> {
  readonly node: Node;
  readonly depth: number;
  /** Absent for a node without children. */
  readonly open?: boolean;
}

/** The rows that a tree shows, from top to bottom. */
export function treeRows<Node>(
  nodes: readonly Node[],
  childrenOf: (node: Node) => readonly Node[],
  isOpen: (node: Node) => boolean,
  depth = 0,
): TreeRow<Node>[] {
  return nodes.flatMap((node) => {
    const children = childrenOf(node);
    if (children.length === 0) return [{ node, depth }];
    const open = isOpen(node);
    return [{ node, depth, open }, ...(open ? treeRows(children, childrenOf, isOpen, depth + 1) : [])];
  });
}

/** The set with the key added if it was absent, and removed if it was there. */
export function toggled<Key>(keys: ReadonlySet<Key>, key: Key): ReadonlySet<Key> {
  const next = new Set(keys);
  if (!next.delete(key)) next.add(key);
  return next;
}
