import { STATE_WORDS } from '#shared/render/words';
import type { InstanceState } from '#shared/run/events';
import { keyframes, styled } from '@mui/material/styles';
import { color } from '../theme/tokens';
import { STATES } from './states';

const spin = keyframes({ to: { transform: 'rotate(360deg)' } });

const Svg = styled('svg')({
  flex: 'none',
  fill: 'none',
  stroke: 'currentColor',
  strokeWidth: 1.5,
  strokeLinecap: 'round',
  strokeLinejoin: 'round',
  '&[data-state="running"]': { animation: `${spin} 0.9s linear infinite` },
});

interface StateIconProps {
  readonly state: InstanceState;
  readonly size?: number;
  /** The word stands beside the icon, so a screen reader need not hear it twice. */
  readonly decorative?: boolean;
}

export function StateIcon({ state, size = 16, decorative = false }: StateIconProps) {
  const { tone, frame, glyph } = STATES[state];
  const word = STATE_WORDS[state];
  const naming = decorative ? { 'aria-hidden': true } : { role: 'img', 'aria-label': word };
  return (
    <Svg viewBox="0 0 16 16" width={size} height={size} data-state={state} style={{ color: color[tone] }} {...naming}>
      {!decorative && <title>{word}</title>}
      {frame !== 'none' && (
        <circle
          cx="8"
          cy="8"
          r="6.25"
          fill={frame === 'disc' ? 'currentColor' : undefined}
          strokeDasharray={frame === 'dashed' ? '1.2 3.7' : undefined}
        />
      )}
      <path d={glyph} stroke={frame === 'disc' ? color.surface : undefined} />
    </Svg>
  );
}

const Word = styled('span')({
  display: 'inline-flex',
  alignItems: 'center',
  gap: 6,
  flex: 'none',
  fontSize: 12,
  fontWeight: 500,
});

export function StateWord({ state }: { readonly state: InstanceState }) {
  return <Word style={{ color: color[STATES[state].tone] }}>{STATE_WORDS[state]}</Word>;
}

export function StateLabel({ state }: { readonly state: InstanceState }) {
  return (
    <Word>
      <StateIcon state={state} decorative />
      <StateWord state={state} />
    </Word>
  );
}
