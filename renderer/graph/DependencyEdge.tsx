import { BaseEdge, getBezierPath, type EdgeProps } from '@xyflow/react';
import { use } from 'react';
import { color } from '../theme/tokens';
import type { DependencyFlowEdge } from './flow-elements';
import { GraphContext } from './graph-context';
import { roundedPath } from './rounded-path';

export const IMPLIED_DASHES = '4 4';

export function DependencyEdge(edge: EdgeProps<DependencyFlowEdge>) {
  const { source, target, data, markerEnd } = edge;
  const { selectedId } = use(GraphContext);
  const isNearSelection = selectedId === source || selectedId === target;
  // Edges without a route cross much else, so they stay faint until one of their ends is picked.
  const restingColor = data?.route ? color.muted : color.border;
  return (
    <BaseEdge
      path={data?.route ? roundedPath(data.route) : getBezierPath(edge)[0]}
      markerEnd={data?.route || isNearSelection ? markerEnd : undefined}
      interactionWidth={0}
      style={{
        stroke: isNearSelection ? color.accent : restingColor,
        strokeWidth: isNearSelection ? 1.75 : 1,
        strokeDasharray: data?.implied ? IMPLIED_DASHES : undefined,
      }}
    />
  );
}
