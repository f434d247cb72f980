import type { Impact, InstanceImpact } from '#shared/language/analysis/impact';
import Box from '@mui/material/Box';
import { Detail, Muted, Row, Truncated } from '../../ui/components/layout';
import { Tag } from '../../ui/components/Tag';
import { color, hairline, type Tone } from '../../ui/theme/tokens';
import { NodeChips } from './NodeChips';

const EFFECTS: Record<InstanceImpact['effect'], readonly [string, Tone]> = {
  turnedOn: ['turns on', 'success'],
  turnedOff: ['turns off', 'danger'],
  changed: ['changes', 'warning'],
  unknown: ['may change', 'muted'],
};

function InstanceLine({ name, type, effect, properties }: InstanceImpact) {
  const [word, tone] = EFFECTS[effect];
  return (
    <Row role="listitem" sx={{ px: 1.25, minHeight: 28, borderTop: hairline }}>
      <Box sx={{ display: 'flex', flex: 'none', width: 78 }}>
        <Tag tone={tone}>{word}</Tag>
      </Box>
      <Truncated title={name}>{name}</Truncated>
      <Detail>{[type, properties.join(', ')].filter(Boolean).join(' · ')}</Detail>
    </Row>
  );
}

export function ImpactList({ impacts }: { readonly impacts: readonly Impact[] }) {
  return impacts.map(({ nodes, instances }) => (
    <Box key={nodes[0]} sx={{ border: hairline, borderRadius: 0.75, overflow: 'hidden' }}>
      <Box role="group" aria-label="Nodes that change" sx={{ px: 1.25, py: 0.75, background: color.chrome }}>
        <NodeChips items={nodes}>
          {(node) => (
            <Tag key={node} tone="accent">
              {node}
            </Tag>
          )}
        </NodeChips>
      </Box>
      {instances.length === 0 ? (
        <Muted sx={{ display: 'block', px: 1.25, py: 0.5, borderTop: hairline }}>No instance depends on it.</Muted>
      ) : (
        <div role="list">
          {instances.map((instance) => (
            <InstanceLine key={`${instance.type} ${instance.name}`} {...instance} />
          ))}
        </div>
      )}
    </Box>
  ));
}
