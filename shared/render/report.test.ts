import { expect, test } from 'vitest';
import type { InstanceResult, RunEvent } from '../run/events';
import { viewOf } from '../run/run-view';
import { toMap } from '../value/plain';
import { renderReport } from './report';

const HOSTILE = `<script>"&'\u0000\u001b]]>`;
const ESCAPED = '&lt;script&gt;&quot;&amp;&#39;\\u0000\\u001b]]&gt;';
const problems = [{ severity: 'error' as const, code: 'x', message: HOSTILE }];

function runOf(outcomes: Partial<InstanceResult>[], end = {}) {
  const instances = outcomes.map((_, at) => ({
    key: `${at}`,
    name: HOSTILE,
    type: HOSTILE,
    file: '',
    path: [],
    dependsOn: [],
  }));
  return viewOf([
    { kind: 'started', operation: 'test', file: HOSTILE, startedAt: '2026-01-01T10:00:00.000Z' },
    { kind: 'planned', instances },
    { kind: 'message', level: 'warn', text: HOSTILE, key: '0' },
    ...outcomes.map((outcome, at): RunEvent => {
      const plain = { state: 'matches' as const, seconds: 0.5, differing: [], restarts: [], problems: [] };
      return { kind: 'instanceFinished', key: `${at}`, outcome: { ...plain, ...outcome } };
    }),
    { kind: 'finished', status: 'failed', endedAt: '2026-01-01T10:00:02.000Z', problems: [], restarts: [], ...end },
  ]);
}

const mixed = runOf([
  { state: 'differs', actual: toMap({ text: 'a\nb' }), desired: toMap({ text: `a\n${HOSTILE}` }), differing: ['text'] },
  { state: 'failed', problems },
  { state: 'skipped' },
  {},
]);

test.each(['html', 'junit'] as const)('text stays text in %s', async (format) => {
  const report = await renderReport(format, mixed, { host: HOSTILE });
  expect(report).toContain(`+ ${ESCAPED}`);
  for (const raw of ['<script', '\u0000', '\u001b', ']]>']) expect(report).not.toContain(raw);
});

test('the page refers to nothing outside itself', async () => {
  expect(await renderReport('html', mixed, { host: 'web' })).not.toMatch(/src=|href=|url\(|@import/);
});

test('JUnit counts drift as a failure and a failed instance as an error', async () => {
  expect(await renderReport('junit', mixed, { host: 'web' })).toContain(
    'tests="4" failures="1" errors="1" skipped="1" time="2.000"',
  );
});

test('a run that failed before any instance is an error, not an empty success', async () => {
  expect(await renderReport('junit', runOf([], { problems }), { host: 'web' })).toContain(
    'tests="1" failures="0" errors="1"',
  );
});
