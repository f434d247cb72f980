import { descriptionOf } from '#shared/scopes/declarations';
import { layerParts } from '#shared/scopes/layers';
import { flagsIn, rolloutOf, flagValuesOf, type Flag, type FlagOnNode } from '#shared/scopes/rollout';
import { formatCount } from '#shared/text/words';
import OnIcon from '@mui/icons-material/CheckCircle';
import FlagIcon from '@mui/icons-material/FlagOutlined';
import UnknownIcon from '@mui/icons-material/HelpOutlineOutlined';
import OffIcon from '@mui/icons-material/RadioButtonUnchecked';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import { styled } from '@mui/material/styles';
import { useMemo, useState } from 'react';
import { countOf } from '../../ui/components/format';
import { Detail, Muted, Row, Scroll, Truncated } from '../../ui/components/layout';
import { EmptyView } from '../../ui/components/Placeholders';
import { Tag } from '../../ui/components/Tag';
import { color, hairline, monospaced } from '../../ui/theme/tokens';
import { NodeChips } from './NodeChips';
import { RolloutDialog, type Direction } from './RolloutDialog';
import type { ScopeViewProps } from './scope-actions';

const Card = styled('section')({ border: hairline, borderRadius: 8, overflow: 'hidden' });
const Line = styled('div')({
  display: 'grid',
  gridTemplateColumns: '220px minmax(0, 1fr)',
  gap: 12,
  alignItems: 'center',
  padding: '7px 12px',
  borderTop: hairline,
});
const Track = styled('span')({
  flex: 'none',
  width: 96,
  height: 6,
  borderRadius: 3,
  overflow: 'hidden',
  background: color.border,
});

/** Groups the nodes that have the same scope values. */
function inGroups(states: readonly FlagOnNode[]): [string, FlagOnNode[]][] {
  const groups = new Map<string, FlagOnNode[]>();
  for (const state of states) {
    const label =
      state.stack
        .slice(1, -1)
        .map((id) => layerParts(id).value)
        .join(' · ') || 'No scope values';
    const group = groups.get(label) ?? [];
    group.push(state);
    groups.set(label, group);
  }
  return [...groups].sort(([a], [b]) => a.localeCompare(b));
}

function NodeState({ node, isOn, layer = "the document's default" }: FlagOnNode) {
  const [word, Icon] = isOn === undefined ? ['not known', UnknownIcon] : isOn ? ['on', OnIcon] : ['off', OffIcon];
  return (
    <Tag
      tone={isOn ? 'success' : 'muted'}
      role="img"
      aria-label={`${node}: ${word}`}
      title={`${node}: ${word}, from ${layer}`}
    >
      <Icon /> {node}
    </Tag>
  );
}

function FlagCard({ flag, ...props }: ScopeViewProps & { readonly flag: Flag }) {
  const { document, declared, inventory } = props;
  const { name, byDefault } = flag;
  const states = useMemo(() => rolloutOf(inventory, flag), [inventory, flag]);
  const settings = [...flagValuesOf(inventory, flag)];
  const on = states.filter(({ isOn }) => isOn).length;
  const [direction, setDirection] = useState<Direction>();
  const description = descriptionOf(declared.get(name) ?? {});

  return (
    <Card aria-label={name}>
      <Row sx={{ p: '8px 12px', gap: 1.25, background: color.chrome }}>
        <Box component="h2" sx={{ ...monospaced, m: 0, fontSize: 13, fontWeight: 650, overflowWrap: 'anywhere' }}>
          {name}
        </Box>
        <Detail title={description}>{description}</Detail>
        <Box role="status" sx={{ whiteSpace: 'nowrap', fontWeight: 550 }}>
          {on === 0 ? 'Off everywhere' : `On for ${formatCount(on)} of ${countOf(states.length, 'node')}`}
        </Box>
        <Track>
          <Box
            component="span"
            sx={{ display: 'block', height: '100%', background: color.success }}
            style={{ width: `${(100 * on) / states.length}%` }}
          />
        </Track>
        <Button disabled={on === 0 && !settings.some(([, isOn]) => isOn)} onClick={() => setDirection('rollBack')}>
          Roll back…
        </Button>
        <Button disabled={on === states.length} onClick={() => setDirection('promote')}>
          {on === 0 ? 'Turn on…' : 'Promote…'}
        </Button>
      </Row>
      {inGroups(states).map(([label, group]) => (
        <Line key={label}>
          <Truncated title={label}>{label}</Truncated>
          <NodeChips items={group}>{(state) => <NodeState key={state.node} {...state} />}</NodeChips>
        </Line>
      ))}
      <Line>
        <Muted>Set by</Muted>
        <NodeChips items={[[document.name, byDefault] as const, ...settings]}>
          {([layer, isOn]) => (
            <Tag key={layer} tone={isOn ? 'accent' : 'muted'}>
              {layer}: {isOn === undefined ? 'no fixed default' : isOn ? 'on' : 'off'}
            </Tag>
          )}
        </NodeChips>
      </Line>
      {direction && (
        <RolloutDialog {...props} flag={flag} direction={direction} onClose={() => setDirection(undefined)} />
      )}
    </Card>
  );
}

export function RolloutView(props: ScopeViewProps) {
  const flags = useMemo(() => flagsIn(props.declared), [props.declared]);
  if (flags.length === 0) {
    return (
      <EmptyView icon={<FlagIcon />} title="No flags">
        A flag is a parameter of type bool. Make it the condition of a new instance, and turn it on one ring at a time.
      </EmptyView>
    );
  }
  if (props.inventory.workspace.nodes.size === 0) {
    return (
      <EmptyView icon={<FlagIcon />} title="No nodes">
        Add them under Nodes, to see where each flag is on.
      </EmptyView>
    );
  }
  return (
    <Scroll>
      <Box sx={{ display: 'grid', gridTemplateColumns: 'minmax(0, 1fr)', gap: 2, maxWidth: 1080, mx: 'auto', p: 2 }}>
        {flags.map((flag) => (
          <FlagCard key={flag.name} flag={flag} {...props} />
        ))}
      </Box>
    </Scroll>
  );
}
