import { expect, test } from '@playwright/test';

export const FIGURE = 'figure';

interface Figure {
  readonly value: number;
  readonly unit: string;
  readonly atLeast?: number;
  readonly atMost?: number;
  /** What the value was worked out from. */
  readonly from?: string;
}

export const rounded = (value: number) => Number(value.toPrecision(3)).toLocaleString('en');

export const duration = (milliseconds: number) =>
  milliseconds < 1000 ? `${rounded(milliseconds)} ms` : `${rounded(milliseconds / 1000)} s`;

export const percentile = (values: readonly number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];

export const median = (values: readonly number[]) => percentile(values, 0.5);

/** Adds a row to the table that ends the run. A missed target fails the benchmark, which still goes on. */
export function record(what: string, { value, unit, atLeast, atMost, from = '' }: Figure) {
  const isMet = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const bound = atLeast ?? atMost;
  const target = bound === undefined ? '' : `${atLeast === undefined ? '≤' : '≥'} ${rounded(bound)} ${unit}`;
  const row = [what, `${rounded(value)} ${unit}`, target, isMet ? target && 'met' : 'MISSED', from];
  test.info().annotations.push({ type: FIGURE, description: row.join('\t') });
  expect.soft(isMet, `${what} is ${row[1]}, and should be ${target}`).toBe(true);
}

/** A ratio of two times, in milliseconds. */
export function recordRatio(what: string, times: readonly number[], target: Pick<Figure, 'atLeast' | 'atMost'> = {}) {
  record(what, { value: times[0] / times[1], unit: '×', from: times.map(duration).join(' / '), ...target });
}
