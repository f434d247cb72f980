import type { InstanceState } from '#shared/run/events';
import type { RunView } from '#shared/run/run-view';
import type { Tone } from '../theme/tokens';

interface StateStyle {
  readonly tone: Tone;
  /** What surrounds the glyph. A solid disc means that something happened to the machine, or went wrong. */
  readonly frame: 'ring' | 'dashed' | 'disc' | 'none';
  /** An SVG path, stroked on a grid of 16. */
  readonly glyph: string;
}

const TICK = 'M5.3 8.2l1.9 1.9 3.5-3.9';

/** The icon and colour of each state. Each has its own shape, so that colour is never the only cue. */
export const STATES: Record<InstanceState, StateStyle> = {
  notChecked: { tone: 'muted', frame: 'dashed', glyph: '' },
  running: { tone: 'accent', frame: 'none', glyph: 'M8 1.75A6.25 6.25 0 1 1 1.75 8' },
  read: { tone: 'accent', frame: 'ring', glyph: 'M8 7a1 1 0 1 0 0 2 1 1 0 0 0 0-2' },
  matches: { tone: 'success', frame: 'ring', glyph: TICK },
  differs: { tone: 'warning', frame: 'none', glyph: 'M3 6h10M3 10h10M10.5 2.5l-5 11' },
  willCreate: { tone: 'success', frame: 'ring', glyph: 'M8 5.2v5.6M5.2 8h5.6' },
  willChange: { tone: 'warning', frame: 'ring', glyph: 'M4.9 8.7C6.6 4.6 9.4 11.4 11.1 7.3' },
  willRemove: { tone: 'danger', frame: 'ring', glyph: 'M5.2 8h5.6' },
  changed: { tone: 'accent', frame: 'disc', glyph: TICK },
  ran: { tone: 'accent', frame: 'disc', glyph: 'M6.8 5.4l2.8 2.6-2.8 2.6' },
  skipped: { tone: 'muted', frame: 'none', glyph: 'M3.5 4l4 4-4 4M8.5 4l4 4-4 4' },
  failed: { tone: 'danger', frame: 'disc', glyph: 'M5.8 5.8l4.4 4.4M10.2 5.8l-4.4 4.4' },
  blocked: { tone: 'muted', frame: 'ring', glyph: 'M3.7 12.3l8.6-8.6' },
};

/** The states, from most to least in need of attention. */
export const STATES_BY_URGENCY: readonly InstanceState[] = [
  'running',
  'failed',
  'willRemove',
  'differs',
  'willChange',
  'willCreate',
  'changed',
  'ran',
  'blocked',
  'notChecked',
  'read',
  'matches',
  'skipped',
];

export const byUrgency = (a: InstanceState, b: InstanceState): number =>
  STATES_BY_URGENCY.indexOf(a) - STATES_BY_URGENCY.indexOf(b);

/** The one state that stands for a whole run. */
export function overallState({ status, counts }: Pick<RunView, 'status' | 'counts'>): InstanceState {
  if (status === 'running' || status === 'failed') return status;
  if (status === 'cancelled') return 'blocked';
  return STATES_BY_URGENCY.find((state) => counts[state] > 0) ?? 'notChecked';
}
