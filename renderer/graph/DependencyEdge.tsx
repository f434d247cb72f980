import { BaseEdge, type EdgeProps } from '@xyflow/react';
import { use } from 'react';
import { color } from '../theme/tokens';
import type { DependencyFlowEdge } from './flow-elements';
import { GraphContext } from './graph-context';
import { roundedPath } from './rounded-path';

export const IMPLIED_DASHES = '4 4';

export function DependencyEdge({ source, target, data, markerEnd }: EdgeProps<DependencyFlowEdge>) {
  const { selectedId } = use(GraphContext);
  const isNearSelection = selectedId === source || selectedId === target;
  return (
    <BaseEdge
      path={roundedPath(data?.route ?? [])}
      markerEnd={markerEnd}
      interactionWidth={0}
      style={{
        stroke: isNearSelection ? color.accent : color.muted,
        strokeWidth: isNearSelection ? 1.75 : 1,
        strokeDasharray: data?.implied ? IMPLIED_DASHES : undefined,
      }}
    />
  );
}
