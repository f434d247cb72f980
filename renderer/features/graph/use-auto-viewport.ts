import { useReactFlow, type Node, type Rect, type Viewport } from '@xyflow/react';
import { useEffect, useRef, type RefObject } from 'react';
import type { Layout } from '../../ui/outline/graph-layout';

/** Smaller than this, names cannot be read. A larger graph opens at its top instead of as a whole. */
const READABLE_ZOOM = 0.55;
const CLOSE_ZOOM = 0.8;
const MARGIN = 20;

const fromTopLeft = ({ position: a }: Node, { position: b }: Node): number => a.y - b.y || a.x - b.x;

function initialViewport(
  { clientWidth: width, clientHeight: height }: HTMLElement,
  whole: Rect,
  first: Rect,
): Viewport {
  const across = (width - 2 * MARGIN) / whole.width;
  const fitting = Math.min(1, across, (height - 2 * MARGIN) / whole.height);
  if (across >= READABLE_ZOOM) {
    const fits = fitting >= READABLE_ZOOM;
    const zoom = fits ? fitting : Math.min(across, CLOSE_ZOOM);
    return {
      zoom,
      x: width / 2 - (whole.x + whole.width / 2) * zoom,
      y: fits ? height / 2 - (whole.y + whole.height / 2) * zoom : MARGIN - whole.y * zoom,
    };
  }
  const centred = width / 2 - (first.x + first.width / 2) * CLOSE_ZOOM;
  return { zoom: CLOSE_ZOOM, x: Math.min(centred, MARGIN - whole.x * CLOSE_ZOOM), y: MARGIN - whole.y * CLOSE_ZOOM };
}

/** How far to pan along one axis to bring a node's centre into view. A distant node is centred. */
function shiftIntoView(start: number, length: number, room: number): number {
  const middle = start + length / 2;
  if (middle > 0 && middle < room) return 0;
  if (Math.abs(middle - room / 2) > room || length > room) return room / 2 - middle;
  return middle <= 0 ? MARGIN - start : room - MARGIN - start - length;
}

/**
 * Fits the graph to the pane when it opens or is resized, until the user pans or zooms. After an edit, it pans only to
 * keep the selected node visible. Call the returned function when the user moves the view.
 */
export function useAutoViewport(pane: RefObject<HTMLElement | null>, layout: Layout, selectedId?: string): () => void {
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
      void flow.setViewport(
        initialViewport(element, flow.getNodesBounds([first, ...rest]), flow.getNodesBounds([first])),
      );
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [flow, pane, layout.isNarrowLayout]);

  useEffect(() => {
    const reveal = (): void => {
      if (!pane.current || selectedId === undefined || !flow.getNode(selectedId)) return;
      const [box, { x, y, zoom }] = [flow.getNodesBounds([selectedId]), flow.getViewport()];
      const dx = shiftIntoView(x + box.x * zoom, box.width * zoom, pane.current.clientWidth);
      const dy = shiftIntoView(y + box.y * zoom, box.height * zoom, pane.current.clientHeight);
      if (dx !== 0 || dy !== 0) void flow.setViewport({ x: x + dx, y: y + dy, zoom }, { duration: 150 });
    };
    // Wait two frames, so that the initial viewport has been set.
    let request = requestAnimationFrame(() => (request = requestAnimationFrame(reveal)));
    return () => cancelAnimationFrame(request);
  }, [flow, pane, layout, selectedId]);

  return () => {
    moved.current = true;
  };
}
