import type { InstanceState } from '#shared/run/events';

/** Neighbouring columns in one state: from `start` up to, but without, `end`. */
export interface StateRun {
  readonly state: InstanceState;
  readonly start: number;
  readonly end: number;
}

/** The runs that overlap columns `first` to `last`. They are not clipped, so they stay the same while scrolling. */
export function runsBetween(states: readonly (InstanceState | undefined)[], first: number, last: number): StateRun[] {
  const runs: StateRun[] = [];
  for (let column = first; column <= last;) {
    const state = states[column];
    let [start, end] = [column, column + 1];
    if (state) {
      while (states[start - 1] === state) start--;
      while (states[end] === state) end++;
      runs.push({ state, start, end });
    }
    column = end;
  }
  return runs;
}
