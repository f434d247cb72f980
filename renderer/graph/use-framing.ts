import { useReactFlow, type Node, type Rect, type Viewport } from '@xyflow/react';
import { useEffect, useRef, type RefObject } from 'react';
import type { Layout } from './layout';

/** Smaller than this, names cannot be read. A larger graph opens at its top instead of as a whole. */
const READABLE_ZOOM = 0.55;
const CLOSE_ZOOM = 0.8;
const MARGIN = 20;

const fromTopLeft = ({ position: a }: Node, { position: b }: Node): number => a.y - b.y || a.x - b.x;

function frame({ clientWidth: width, clientHeight: height }: HTMLElement, whole: Rect, first: Rect): Viewport {
  const zoom = Math.min(1, (width - 2 * MARGIN) / whole.width, (height - 2 * MARGIN) / whole.height);
  if (zoom >= READABLE_ZOOM) {
    return {
      zoom,
      x: width / 2 - (whole.x + whole.width / 2) * zoom,
      y: height / 2 - (whole.y + whole.height / 2) * zoom,
    };
  }
  const centred = width / 2 - (first.x + first.width / 2) * CLOSE_ZOOM;
  return { zoom: CLOSE_ZOOM, x: Math.min(centred, MARGIN - whole.x * CLOSE_ZOOM), y: MARGIN - whole.y * CLOSE_ZOOM };
}

/**
 * Keeps the graph framed as its pane and its layout change, until the user pans or zooms, and brings the selected node
 * into view. Call the result when the user has moved the view.
 */
export function useFraming(pane: RefObject<HTMLElement | null>, layout: Layout, selectedId?: string): () => void {
  const flow = useReactFlow();
  const moved = useRef(false);

  useEffect(() => {
    const element = pane.current;
    if (!element) return undefined;
    const observer = new ResizeObserver(() => {
      if (moved.current) return;
      const [first, ...rest] = flow
        .getNodes()
        .filter(({ parentId }) => parentId === undefined)
        .toSorted(fromTopLeft);
      if (!first) return;
      void flow.setViewport(frame(element, flow.getNodesBounds([first, ...rest]), flow.getNodesBounds([first])));
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [flow, pane, layout]);

  useEffect(() => {
    const edge = pane.current?.getBoundingClientRect();
    if (!edge || selectedId === undefined || !flow.getNode(selectedId)) return;
    const { x, y, width, height } = flow.getNodesBounds([selectedId]);
    const centre = { x: x + width / 2, y: y + height / 2 };
    const at = flow.flowToScreenPosition(centre);
    const isInView = at.x > edge.left && at.x < edge.right && at.y > edge.top && at.y < edge.bottom;
    if (!isInView) void flow.setCenter(centre.x, centre.y, { zoom: flow.getZoom() });
  }, [flow, pane, selectedId]);

  return () => {
    moved.current = true;
  };
}
