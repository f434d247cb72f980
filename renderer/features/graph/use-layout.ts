import type { Outline } from '#shared/language/analysis/outline';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import { useEffect, useMemo } from 'react';
import { callWorker } from '../../stores/analysis/worker-client';
import { storePerDocument } from '../../stores/documents/per-document';
import { layoutKeyOf, type Layout } from '../../ui/outline/graph-layout';
import { allNodes } from '../../ui/outline/outline-nodes';

interface LayoutState {
  /** Identifies the outline whose layout was last requested. */
  readonly layoutKey: string;
  /** The latest finished layout. It stays on screen while the next one is computed. */
  readonly layout?: Layout;
  readonly problems?: readonly Diagnostic[];
}

/** Past this many nodes and edges, ELK would keep the user waiting. */
const MAX_ELK_ELEMENTS = 400;

/** A graph with more nodes would be too long with two to a row. */
const MAX_NARROW_NODES = 16;

const layouts = storePerDocument<LayoutState>();

async function computeLayout(outline: Outline, isNarrowLayout: boolean): Promise<Layout> {
  if (allNodes(outline.nodes).length + outline.edges.length > MAX_ELK_ELEMENTS) return callWorker('rowLayout', outline);
  const { elkLayout } = await import('./elk-layout');
  return elkLayout(outline, isNarrowLayout);
}

async function layOut(documentId: string, outline: Outline, isNarrowLayout: boolean, layoutKey: string): Promise<void> {
  layouts.set(documentId, { layoutKey, layout: layouts.get(documentId)?.layout });
  const result = await computeLayout(outline, isNarrowLayout).then(
    (layout) => ({ layout }),
    (error: unknown) => ({ problems: asFailure(error).diagnostics }),
  );
  if (layouts.get(documentId)?.layoutKey === layoutKey) layouts.set(documentId, { layoutKey, ...result });
}

/** Returns the node positions. They are recomputed only when the graph's structure changes. */
export function useLayout(documentId: string, outline: Outline, isNarrow: boolean): Omit<LayoutState, 'layoutKey'> {
  const isNarrowLayout = useMemo(
    () => isNarrow && allNodes(outline.nodes).length <= MAX_NARROW_NODES,
    [outline, isNarrow],
  );
  const layoutKey = useMemo(() => `${isNarrowLayout} ${layoutKeyOf(outline)}`, [outline, isNarrowLayout]);
  useEffect(() => {
    if (outline.nodes.length > 0 && layouts.get(documentId)?.layoutKey !== layoutKey)
      void layOut(documentId, outline, isNarrowLayout, layoutKey);
  }, [documentId, outline, isNarrowLayout, layoutKey]);
  return layouts.use(documentId) ?? {};
}
