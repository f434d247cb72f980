import type { Outline } from '#shared/language/analysis/outline';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import { useEffect, useMemo } from 'react';
import { ask } from '../../stores/analysis/ask';
import { storePerDocument } from '../../stores/documents/per-document';
import { shapeOf, type Layout } from '../../ui/outline/graph-layout';
import { allNodes } from '../../ui/outline/outline-nodes';

interface Attempt {
  /** Of the outline whose layout was last asked for. */
  readonly shape: string;
  /** The last one that arrived. It stays on show while the next is worked out. */
  readonly layout?: Layout;
  readonly problems?: readonly Diagnostic[];
}

/** Past this many nodes and edges, ELK would keep the user waiting. */
const MOST_FOR_ELK = 400;

/** A graph with more nodes would be too long with two to a row. */
const MOST_FOR_SLIM = 16;

const attempts = storePerDocument<Attempt>();

async function layoutOf(outline: Outline, isSlim: boolean): Promise<Layout> {
  if (allNodes(outline.nodes).length + outline.edges.length > MOST_FOR_ELK) return ask('rowLayout', outline);
  const { elkLayout } = await import('./elk-layout');
  return elkLayout(outline, isSlim);
}

async function layOut(documentId: string, outline: Outline, isSlim: boolean, shape: string): Promise<void> {
  attempts.set(documentId, { shape, layout: attempts.get(documentId)?.layout });
  const result = await layoutOf(outline, isSlim).then(
    (layout) => ({ layout }),
    (error: unknown) => ({ problems: asFailure(error).diagnostics }),
  );
  if (attempts.get(documentId)?.shape === shape) attempts.set(documentId, { shape, ...result });
}

/** Where the nodes of a document go. It is worked out again only when the graph's shape changes. */
export function useLayout(documentId: string, outline: Outline, isNarrow: boolean): Omit<Attempt, 'shape'> {
  const isSlim = useMemo(() => isNarrow && allNodes(outline.nodes).length <= MOST_FOR_SLIM, [outline, isNarrow]);
  const shape = useMemo(() => `${isSlim} ${shapeOf(outline)}`, [outline, isSlim]);
  useEffect(() => {
    if (outline.nodes.length > 0 && attempts.get(documentId)?.shape !== shape)
      void layOut(documentId, outline, isSlim, shape);
  }, [documentId, outline, isSlim, shape]);
  return attempts.use(documentId) ?? {};
}
