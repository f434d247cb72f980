import { expect, test } from 'vitest';
import { runsBetween } from './state-runs';

test('each column in view is drawn in its own state, and one that the node did not run stays empty', () => {
  const states = ['failed', 'matches', 'matches', 'differs', undefined, 'differs', 'differs', 'failed'];
  expect(runsBetween(states, 2, 5)).toEqual([
    { state: 'matches', start: 1, end: 3 },
    { state: 'differs', start: 3, end: 4 },
    { state: 'differs', start: 5, end: 7 },
  ]);
  expect(runsBetween(states, 7, 9)).toEqual([{ state: 'failed', start: 7, end: 8 }]);
});
