import { expect, test } from 'vitest';
import { isSameSchedule, isSchedule } from './schedule';

test('a schedule is held to the ranges of its fields', () => {
  expect(['*/15 0-23/2 1,15 jan-MAR 7', '@reboot'].filter(isSchedule)).toHaveLength(2);
  expect(['60 * * * *', '* * 0 * *', '*/0 * * * *', '* * * *', '* * * mon *', '@often'].filter(isSchedule)).toEqual([]);
});

test.each([
  ['05 01 * * *', '5 1 * * *', true],
  ['@daily', '0 0 * * *', true],
  ['@weekly', '0 0 * * SUN', true],
  ['0 0 * Jan 7', '0 0 * 1 0', true],
  ['*/20 1-3 * * mon-wed', '40,20,0 1,2,3 * * 1-3', true],
  ['0 0 1-31 * 1', '@daily', true],
  ['0 0 1-31 * 1', '0 0 * * 1', false],
  ['0 0 */2 * 1', '0 0 1-31/2 * 1', false],
  ['@reboot', '@daily', false],
])("'%s' and '%s' run at the same times: %s", (left, right, isSame) => {
  expect(isSameSchedule(left, right)).toBe(isSame);
});
