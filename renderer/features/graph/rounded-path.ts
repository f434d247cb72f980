import type { Point } from '../../ui/outline/graph-layout';

const RADIUS = 8;

/** Where the rounding of a corner ends, on the line towards the neighbouring point. */
function besideCorner(corner: Point, neighbour: Point): string {
  const [dx, dy] = [neighbour.x - corner.x, neighbour.y - corner.y];
  const share = Math.min(0.5, RADIUS / Math.hypot(dx, dy));
  return `${corner.x + dx * share} ${corner.y + dy * share}`;
}

/** An SVG path through the points, with rounded corners. */
export function roundedPath(points: readonly Point[]): string {
  const steps = points.map((point, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before || !after) return `${before ? 'L' : 'M'}${point.x} ${point.y}`;
    return `L${besideCorner(point, before)}Q${point.x} ${point.y} ${besideCorner(point, after)}`;
  });
  return steps.join('');
}
