import { styled } from '@mui/material/styles';
import { Handle, Position, type NodeProps } from '@xyflow/react';
import { use } from 'react';
import { labelOf } from '../analysis/outline-nodes';
import { Detail, Row, Truncated } from '../components/layout';
import { StateIcon } from '../components/StateIcon';
import { STATES } from '../components/states';
import { NodeTags } from '../configurations/NodeTags';
import { stateOfNode } from '../runs/run-links';
import { color, STALE, TINTS } from '../theme/tokens';
import type { InstanceFlowNode } from './flow-elements';
import { GraphContext } from './graph-context';

const Card = styled('div')({
  height: '100%',
  padding: '5px 8px 0 10px',
  border: `1px solid ${color.borderStrong}`,
  borderRadius: 8,
  background: color.raised,
  color: color.text,
  cursor: 'pointer',
  '&[data-group="true"]': { background: color.hover },
  '&[data-off="true"]': { borderStyle: 'dashed', background: color.surface, color: color.muted },
  '&[data-selected="true"]': { outline: `2px solid ${color.accent}`, outlineOffset: -1 },
  '& .react-flow__handle': { visibility: 'hidden' },
});

export function InstanceNode({ data: { node } }: NodeProps<InstanceFlowNode>) {
  const { links, selectedId } = use(GraphContext);
  const state = links ? stateOfNode(node, links) : 'notChecked';
  const { tone } = STATES[state];
  const isGroup = node.children.length > 0;
  const standsOut = tone !== 'muted' && state !== 'matches' && !isGroup && !links?.stale;
  return (
    <Card
      data-group={isGroup}
      data-off={state === 'skipped'}
      data-selected={node.id === selectedId}
      style={standsOut ? { borderColor: color[tone], background: TINTS[tone] } : undefined}
    >
      <Handle type="target" position={Position.Top} isConnectable={false} />
      <Row style={{ gap: 6 }}>
        <span style={{ display: 'flex', ...(links?.stale && STALE) }}>
          <StateIcon state={state} />
        </span>
        <Truncated title={labelOf(node)} style={{ flex: 1, fontWeight: 500 }}>
          {labelOf(node)}
        </Truncated>
        <NodeTags node={node} />
      </Row>
      <Detail title={node.type} style={{ display: 'block', paddingLeft: 22, fontSize: 11 }}>
        {node.type}
      </Detail>
      <Handle type="source" position={Position.Bottom} isConnectable={false} />
    </Card>
  );
}
