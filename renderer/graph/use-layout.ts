import type { Outline } from '#shared/analysis/outline';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import Elk from 'elkjs/lib/elk-api';
import ElkWorker from 'elkjs/lib/elk-worker.min.js?worker';
import { useEffect, useMemo } from 'react';
import { storePerDocument } from '../documents/per-document';
import { fromElkGraph, shapeOf, toElkGraph, type Layout } from './layout';

interface Attempt {
  /** Of the outline that was last sent to the worker. */
  readonly shape: string;
  /** The last one that arrived. It stays on show while the next is worked out. */
  readonly layout?: Layout;
  readonly problems?: readonly Diagnostic[];
}

const elk = new Elk({ workerFactory: () => new ElkWorker() });
const attempts = storePerDocument<Attempt>();

async function layOut(documentId: string, outline: Outline, shape: string): Promise<void> {
  attempts.set(documentId, { shape, layout: attempts.get(documentId)?.layout });
  const result = await elk.layout(toElkGraph(outline)).then(
    (graph) => ({ layout: fromElkGraph(graph) }),
    (error: unknown) => ({ problems: asFailure(error).diagnostics }),
  );
  if (attempts.get(documentId)?.shape === shape) attempts.set(documentId, { shape, ...result });
}

/** Where the nodes of a document go. It is worked out in a worker, and again only when the graph's shape changes. */
export function useLayout(documentId: string, outline: Outline): Omit<Attempt, 'shape'> {
  const shape = useMemo(() => shapeOf(outline), [outline]);
  useEffect(() => {
    if (attempts.get(documentId)?.shape !== shape) void layOut(documentId, outline, shape);
  }, [documentId, outline, shape]);
  return attempts.use(documentId) ?? {};
}
