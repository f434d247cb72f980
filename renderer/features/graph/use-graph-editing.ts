import { holdsDocument } from '#shared/document/document';
import type { Outline, OutlineEdge, OutlineNode } from '#shared/language/analysis/outline';
import type { DocumentAction, RefusedEdit } from '#shared/language/edit/action';
import { useMemo, useState } from 'react';
import { selections } from '../../stores/documents/selection-store';
import { tryEdit } from '../../stores/editing/edit-queue';
import type { Destination } from '../../stores/editing/instance-commands';
import { edgeId, layoutKeyOf } from '../../ui/outline/graph-layout';
import { pathToNode } from '../../ui/outline/outline-nodes';

export interface PickedEdge extends Pick<OutlineEdge, 'implied'> {
  readonly id: string;
  readonly from: OutlineNode;
  readonly to: OutlineNode;
}

export interface GraphEditing {
  readonly edge?: PickedEdge;
  readonly refused?: RefusedEdit;
  readonly inCycle?: ReadonlySet<string>;
  readonly pickNode: (nodeId: string | undefined) => void;
  readonly pickEdge: (id: string | undefined) => void;
  readonly connect: (from: string, to: string) => void;
  readonly removeEdge: () => void;
  /** Where to add an instance that is dropped on a node, or on the background if there is no node. */
  readonly destinationAt: (nodeId: string | undefined) => Destination;
  /** Where to add an instance that depends on the node. */
  readonly destinationAfter: (nodeId: string | undefined) => Destination;
}

/** Node ids are positional, so the selected edge and the refusal are valid only for one graph structure. */
interface Focus {
  readonly layoutKey: string;
  readonly edgeId?: string;
  readonly refused?: RefusedEdit;
}

const withEdges = (cycle: readonly string[]): Set<string> =>
  new Set(cycle.flatMap((to, index) => [to, edgeId({ from: cycle[index - 1] ?? '', to })]));

export function useGraphEditing(documentId: string, outline: Outline): GraphEditing {
  const layoutKey = useMemo(() => layoutKeyOf(outline), [outline]);
  const [lastFocus, setFocus] = useState<Focus>();
  if (lastFocus && lastFocus.layoutKey !== layoutKey) setFocus(undefined);
  const { edgeId: id, refused } = lastFocus ?? {};
  const inCycle = useMemo(() => refused?.cycle && withEdges(refused.cycle), [refused]);

  const nodeOf = (nodeId: string | undefined): OutlineNode | undefined => pathToNode(outline.nodes, nodeId).at(-1);
  const picked = id === undefined ? undefined : outline.edges.find((each) => edgeId(each) === id);
  const [from, to] = [nodeOf(picked?.from), nodeOf(picked?.to)];
  const edge = picked && from && to && { id: edgeId(picked), from, to, implied: picked.implied };

  const change = (action: DocumentAction): void =>
    void tryEdit(documentId, action).then((refusal) => setFocus(refusal && { layoutKey, refused: refusal }));

  function destinationAfter(nodeId: string | undefined): Destination {
    const on = nodeOf(nodeId)?.path;
    return { documentId, at: on?.slice(0, -2) ?? [], on };
  }

  return {
    edge,
    refused,
    inCycle,
    destinationAfter,
    pickEdge: (next) => setFocus({ layoutKey, edgeId: next }),
    pickNode(nodeId) {
      setFocus(undefined);
      selections.set(documentId, { nodeId });
    },
    connect(fromId, toId) {
      const [on, at] = [nodeOf(fromId)?.path, nodeOf(toId)?.path];
      if (on && at) change({ kind: 'addDependency', at, on });
    },
    removeEdge() {
      if (edge && !edge.implied) change({ kind: 'removeDependency', at: edge.to.path, on: edge.from.path });
    },
    destinationAt(nodeId) {
      const node = nodeOf(nodeId);
      const isGroup = node && (holdsDocument(node) || node.children.length > 0);
      return isGroup ? { documentId, at: [...node.path, 'properties'] } : destinationAfter(nodeId);
    },
  };
}
