import IconButton from '@mui/material/IconButton';
import { styled } from '@mui/material/styles';
import { Handle, Position, type NodeProps } from '@xyflow/react';
import { use } from 'react';
import { stateOfNode } from '../../stores/runs/run-links';
import { Chevron } from '../../ui/components/Chevron';
import { Detail, Row, Truncated } from '../../ui/components/layout';
import { StateIcon } from '../../ui/components/StateIcon';
import { STATES } from '../../ui/components/states';
import { Tag } from '../../ui/components/Tag';
import { NodeTags } from '../../ui/outline/NodeTags';
import { labelOf } from '../../ui/outline/outline-nodes';
import { color, STALE, TINTS } from '../../ui/theme/tokens';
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
  '&[data-in-cycle="true"]': { outline: `2px solid ${color.danger}`, outlineOffset: -1 },
  '&[data-faded="true"]': { opacity: 0.3 },
  '& .target': { visibility: 'hidden' },
  '& .source': {
    width: 12,
    height: 12,
    border: `2px solid ${color.accent}`,
    borderRadius: '50%',
    background: color.raised,
    opacity: 0,
  },
  // Enlarges the hit area of the small connection handle.
  '& .source::after': { content: '""', position: 'absolute', inset: '-4px -16px' },
  '&:hover .source, &[data-selected="true"] .source': { opacity: 1 },
});

export function InstanceNode({ data: { node, isOpen } }: NodeProps<InstanceFlowNode>) {
  const { links, selectedId, inCycle, found, toggleGroup } = use(GraphContext);
  const state = links ? stateOfNode(node, links) : 'notChecked';
  const { tone } = STATES[state];
  const isGroup = node.children.length > 0;
  const standsOut = tone !== 'muted' && state !== 'matches' && !isGroup && !links?.stale;
  return (
    <Card
      data-group={isGroup}
      data-off={state === 'skipped'}
      data-selected={node.id === selectedId}
      data-in-cycle={inCycle?.has(node.id)}
      data-faded={found?.has(node.id) === false}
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
        {isGroup && !isOpen && <Tag title="The instances in it">{node.children.length}</Tag>}
        {isGroup && (
          <span title={isOpen ? 'Fold' : 'Unfold'} onDoubleClick={(event) => event.stopPropagation()}>
            <IconButton
              className="nopan"
              aria-label={`${isOpen ? 'Fold' : 'Unfold'} ${labelOf(node)}`}
              onClick={() => toggleGroup?.(node)}
              sx={{ p: 0.25, m: -0.25 }}
            >
              <Chevron open={isOpen} />
            </IconButton>
          </span>
        )}
      </Row>
      <Detail title={node.type} style={{ display: 'block', paddingLeft: 22, fontSize: 11 }}>
        {node.type}
      </Detail>
      <Handle type="source" position={Position.Bottom} title="Drag to an instance that is to wait for this one" />
    </Card>
  );
}
