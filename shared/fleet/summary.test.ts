import { expect, test } from 'vitest';
import { sampleReport } from '#testing/reports';
import { viewOf } from '../state/run-view';
import { formatJson } from '../value/json';
import { toValue } from '../value/plain';
import { summaryOf } from './summary';

test('counts are written as integers, which a typed client can read', () => {
  const report = sampleReport('web01');
  expect(formatJson(toValue(summaryOf(report, viewOf(report.events)).counts))).toBe('{"matches":3}');
});
