import { holdsDocument } from '#shared/document/document';
import type { Outline, OutlineEdge, OutlineNode } from '#shared/language/analysis/outline';
import type { DocumentAction, Refusal } from '#shared/language/edit/action';
import { useMemo, useState } from 'react';
import { selections } from '../../stores/documents/selection-store';
import { perform } from '../../stores/editing/edit-queue';
import type { Destination } from '../../stores/editing/instance-commands';
import { edgeId, shapeOf } from '../../ui/outline/graph-layout';
import { trailTo } from '../../ui/outline/outline-nodes';

export interface PickedEdge extends Pick<OutlineEdge, 'implied'> {
  readonly id: string;
  readonly from: OutlineNode;
  readonly to: OutlineNode;
}

export interface GraphEditing {
  readonly edge?: PickedEdge;
  readonly refused?: Refusal;
  readonly inCycle?: ReadonlySet<string>;
  readonly pickNode: (nodeId: string | undefined) => void;
  readonly pickEdge: (id: string | undefined) => void;
  readonly connect: (from: string, to: string) => void;
  readonly removeEdge: () => void;
  /** Where a new instance goes that is dropped on a node, or with none on the background. */
  readonly destinationAt: (nodeId: string | undefined) => Destination;
  /** Where one goes that is to wait for a node. */
  readonly destinationAfter: (nodeId: string | undefined) => Destination;
}

/** Ids go by position, so what was picked or refused holds only while the graph keeps its shape. */
interface Focus {
  readonly shape: string;
  readonly edgeId?: string;
  readonly refused?: Refusal;
}

const withEdges = (cycle: readonly string[]): Set<string> =>
  new Set(cycle.flatMap((to, index) => [to, edgeId({ from: cycle[index - 1] ?? '', to })]));

export function useGraphEditing(documentId: string, outline: Outline): GraphEditing {
  const shape = useMemo(() => shapeOf(outline), [outline]);
  const [lastFocus, setFocus] = useState<Focus>();
  if (lastFocus && lastFocus.shape !== shape) setFocus(undefined);
  const { edgeId: id, refused } = lastFocus ?? {};
  const inCycle = useMemo(() => refused?.cycle && withEdges(refused.cycle), [refused]);

  const nodeOf = (nodeId: string | undefined): OutlineNode | undefined => trailTo(outline.nodes, nodeId).at(-1);
  const picked = id === undefined ? undefined : outline.edges.find((each) => edgeId(each) === id);
  const [from, to] = [nodeOf(picked?.from), nodeOf(picked?.to)];
  const edge = picked && from && to && { id: edgeId(picked), from, to, implied: picked.implied };

  const change = (action: DocumentAction): void =>
    void perform(documentId, action).then((refusal) => setFocus(refusal && { shape, refused: refusal }));

  function destinationAfter(nodeId: string | undefined): Destination {
    const on = nodeOf(nodeId)?.path;
    return { documentId, at: on?.slice(0, -2) ?? [], on };
  }

  return {
    edge,
    refused,
    inCycle,
    destinationAfter,
    pickEdge: (next) => setFocus({ shape, edgeId: next }),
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
      const isHolder = node && (holdsDocument(node) || node.children.length > 0);
      return isHolder ? { documentId, at: [...node.path, 'properties'] } : destinationAfter(nodeId);
    },
  };
}
