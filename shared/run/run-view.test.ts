import { expect, test } from 'vitest';
import type { Operation, ResultState, RunEvent } from './events';
import { ancestorsOf, applyEvents, EMPTY_RUN, instancesInOrder, summarizeRun, viewOf } from './run-view';

const started = (operation: Operation): RunEvent => ({ kind: 'started', operation, file: 'a.yaml', startedAt: 'then' });
const planned = (keys: string[], parent?: string): RunEvent => ({
  kind: 'planned',
  instances: keys.map((key) => ({ key, parent, name: key, type: 'A/B', file: 'a.yaml', path: [], dependsOn: [] })),
});
const ended = (key: string, state: ResultState): RunEvent => ({
  kind: 'instanceFinished',
  key,
  outcome: { state, seconds: 0, differing: [], restarts: [], problems: [] },
});
const finished: RunEvent = { kind: 'finished', endedAt: 'now', status: 'succeeded', problems: [], restarts: [] };

const NESTED: RunEvent[] = [
  started('test'),
  planned(['group', 'last']),
  { kind: 'instanceStarted', key: 'group' },
  planned(['one', 'two'], 'group'),
  { kind: 'message', level: 'warn', text: 'Careful.', key: 'one' },
  ended('last', 'matches'),
  ended('two', 'differs'),
  ended('one', 'matches'),
  ended('group', 'differs'),
  finished,
];

test('children follow their group in running order, whenever they finished', () => {
  const view = viewOf(NESTED);
  const inOrder = instancesInOrder(view);
  expect(inOrder.map(({ key }) => key)).toEqual(['group', 'one', 'two', 'last']);
  expect(inOrder.map((instance) => ancestorsOf(view, instance).length)).toEqual([0, 1, 1, 0]);
});

test('a group is counted through its children', () => {
  expect(viewOf(NESTED).counts).toMatchObject({ matches: 2, differs: 1, running: 0, notChecked: 0 });
});

test('the view is the same however the events were batched, and earlier views stay as they were', () => {
  for (let cut = 0; cut <= NESTED.length; cut++) {
    const early = viewOf(NESTED.slice(0, cut));
    expect(applyEvents(early, NESTED.slice(cut))).toEqual(viewOf(NESTED));
    expect(early).toEqual(viewOf(NESTED.slice(0, cut)));
  }
});

test('an instance that a batch did not touch keeps its identity', () => {
  const before = viewOf([started('get'), planned(['a', 'b'])]);
  const after = applyEvents(before, [ended('a', 'read')]);
  expect(after.instances.get('b')).toBe(before.instances.get('b'));
  expect(after.instances.get('a')?.state).toBe('read');
});

test.for<[Operation, ResultState[], string]>([
  ['test', ['differs', 'differs', 'matches', 'matches'], '2 of 4 differ · 2 match'],
  ['test', ['matches', 'matches'], 'All 2 match'],
  ['test', ['matches', 'failed', 'blocked'], '1 matches · 1 failed · 1 blocked'],
  ['preview', ['willCreate', 'willChange', 'willChange', 'matches'], 'Plan: 1 to create, 2 to change, 0 to remove'],
  ['preview', ['matches', 'matches', 'skipped'], 'No changes · 2 match · 1 skipped'],
  ['preview', ['matches', 'failed'], 'Plan: 0 to create, 0 to change, 0 to remove · 1 failed'],
  ['set', ['changed', 'matches'], '1 of 2 changed · 1 unchanged'],
  ['get', ['read', 'read'], '2 read'],
  ['get', [], 'No instances'],
])('a %s that ends in %j reads "%s"', ([operation, states, summary]) => {
  const ends = states.map((state, index) => ended(String(index), state));
  const view = viewOf([started(operation), planned(Object.keys(states)), ...ends, finished]);
  expect(summarizeRun(view)).toBe(summary);
});

test('a run that stopped early does not claim that all is well', () => {
  expect(summarizeRun(viewOf([started('test'), planned(['a', 'b']), ended('a', 'matches')]))).toBe(
    '1 matches · 1 not checked',
  );
  expect(summarizeRun(EMPTY_RUN)).toBe('Not run');
});
