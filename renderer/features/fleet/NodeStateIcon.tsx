import type { NodeState } from '#shared/fleet/summary';
import { NODE_STATE_WORDS } from '#shared/fleet/totals';
import UnreachableIcon from '@mui/icons-material/LinkOff';
import { StateIcon } from '../../ui/components/StateIcon';
import { STATES } from '../../ui/components/states';
import { color, type Tone } from '../../ui/theme/tokens';

export const toneOfNode = (state: NodeState): Tone => STATES[state === 'unreachable' ? 'failed' : state].tone;

interface NodeStateIconProps {
  readonly state: NodeState;
  readonly size?: number;
  readonly decorative?: boolean;
}

/** A node has the same states as an instance, plus `unreachable`. */
export function NodeStateIcon({ state, size = 16, decorative = false }: NodeStateIconProps) {
  if (state !== 'unreachable') return <StateIcon state={state} size={size} decorative={decorative} />;
  return (
    <UnreachableIcon
      titleAccess={decorative ? undefined : NODE_STATE_WORDS.unreachable}
      style={{ flex: 'none', fontSize: size, color: color.danger }}
    />
  );
}
