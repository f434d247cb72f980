import { useReactFlow } from '@xyflow/react';
import { useEffect, useRef, type RefObject } from 'react';
import type { Layout } from './layout';

/** Smaller than this, names cannot be read. A larger graph opens on its first instance instead of as a whole. */
const READABLE_ZOOM = 0.55;
const MARGIN = 20;

/**
 * Keeps the graph framed as its pane and its layout change, until the user pans or zooms, and brings the selected node
 * into view. Call the result when the user has moved the view.
 */
export function useFraming(
  pane: RefObject<HTMLElement | null>,
  layout: Layout,
  firstId?: string,
  selectedId?: string,
): () => void {
  const flow = useReactFlow();
  const moved = useRef(false);

  useEffect(() => {
    const element = pane.current;
    if (!element) return undefined;
    const observer = new ResizeObserver(() => {
      if (moved.current) return;
      const { clientWidth: width, clientHeight: height } = element;
      const whole = flow.getNodesBounds([...layout.boxes.keys()].filter((id) => flow.getNode(id)));
      const fitting = Math.min(1, (width - 2 * MARGIN) / whole.width, (height - 2 * MARGIN) / whole.height);
      const fits = fitting >= READABLE_ZOOM || firstId === undefined;
      const [zoom, focus] = fits ? [fitting, whole] : [0.8, flow.getNodesBounds([firstId])];
      const y = fits ? height / 2 - (focus.y + focus.height / 2) * zoom : MARGIN - focus.y * zoom;
      void flow.setViewport({ zoom, y, x: width / 2 - (focus.x + focus.width / 2) * zoom });
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [flow, pane, layout, firstId]);

  useEffect(() => {
    const frame = pane.current?.getBoundingClientRect();
    if (!frame || selectedId === undefined || !flow.getNode(selectedId)) return;
    const { x, y, width, height } = flow.getNodesBounds([selectedId]);
    const centre = { x: x + width / 2, y: y + height / 2 };
    const at = flow.flowToScreenPosition(centre);
    const isInView = at.x > frame.left && at.x < frame.right && at.y > frame.top && at.y < frame.bottom;
    if (!isInView) void flow.setCenter(centre.x, centre.y, { zoom: flow.getZoom() });
  }, [flow, pane, selectedId]);

  return () => {
    moved.current = true;
  };
}
