import { BaseEdge, getBezierPath, type EdgeProps } from '@xyflow/react';
import { use } from 'react';
import { IMPLIED_DASHES } from '../../ui/outline/graph-layout';
import { color } from '../../ui/theme/tokens';
import type { DependencyFlowEdge } from './flow-elements';
import { GraphContext } from './graph-context';
import { roundedPath } from './rounded-path';

export function DependencyEdge(edge: EdgeProps<DependencyFlowEdge>) {
  const { id, source, target, data, markerEnd } = edge;
  const { selectedId, selectedEdgeId, inCycle } = use(GraphContext);
  const isNearSelection =
    selectedEdgeId === undefined ? selectedId === source || selectedId === target : selectedEdgeId === id;
  const standsOut = selectedEdgeId === id || inCycle?.has(id);
  // Unrouted edges cross many others, so they are faint unless one of their ends is selected.
  const restingColor = data?.route ? color.muted : color.border;
  return (
    <BaseEdge
      path={data?.route ? roundedPath(data.route) : getBezierPath(edge)[0]}
      markerEnd={data?.route || isNearSelection ? markerEnd : undefined}
      interactionWidth={data?.route || isNearSelection ? 14 : 0}
      style={{
        stroke: inCycle?.has(id) ? color.danger : isNearSelection ? color.accent : restingColor,
        strokeWidth: standsOut ? 2.5 : isNearSelection ? 1.75 : 1,
        strokeDasharray: data?.implied ? IMPLIED_DASHES : undefined,
      }}
    />
  );
}
