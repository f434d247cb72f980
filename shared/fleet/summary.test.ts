import { expect, test } from 'vitest';
import { sampleReport } from '#testing/reports';
import { viewOf } from '../run/run-view';
import { formatJson } from '../value/json';
import { toValue } from '../value/plain';
import { reportEntryModel, summaryOf } from './summary';

test('counts are written as integers, which a typed client can read', () => {
  const report = sampleReport('web01');
  expect(formatJson(toValue(summaryOf(report, viewOf(report.events)).counts))).toBe('{"matches":3}');
});

test('a stored count such as 3.0 is read too', () => {
  const report = sampleReport('web01');
  const stored = { ...summaryOf(report, viewOf(report.events)), id: 'a', counts: new Map([['matches', 3]]) };
  expect(reportEntryModel.parse(toValue(stored)).counts).toEqual(new Map([['matches', 3n]]));
});
