import { applyEvents, viewOf } from '#shared/run/run-view';
import { expect, test } from 'vitest';
import { resultRows } from './result-rows';

const plan = (parent, ...names) => ({
  kind: 'planned',
  instances: names.map((name) => ({ key: name, name, type: 'T/T', parent })),
});
const finish = (key, state, differing = []) => ({ kind: 'instanceFinished', key, outcome: { state, differing } });

const running = viewOf([
  { kind: 'started', operation: 'test' },
  plan(undefined, 'Motd', 'Web'),
  plan('Web', 'Root', 'Config'),
  finish('Motd', 'matches'),
  finish('Root', 'matches'),
  finish('Config', 'differs', ['mode']),
  finish('Web', 'differs'),
]);
const ended = applyEvents(running, [{ kind: 'finished', status: 'succeeded' }]);

const namesOf = (view, { search = '', states = [] } = {}) =>
  resultRows(view, { search, states: new Set(states) }, new Map()).map(({ instance }) => instance.name);

test('rows keep their order during a run, and what differs comes first once it has ended', () => {
  expect(namesOf(running)).toEqual(['Motd', 'Web', 'Root', 'Config']);
  expect(namesOf(ended)).toEqual(['Web', 'Config', 'Root', 'Motd']);
});

test('what passes a filter is shown inside its group', () => {
  expect(namesOf(ended, { states: ['matches'] })).toEqual(['Web', 'Root', 'Motd']);
  expect(namesOf(ended, { search: 'MODE' })).toEqual(['Web', 'Config']);
});

test('a search for a group finds all that it holds', () => {
  expect(namesOf(ended, { search: 'web' })).toEqual(['Web', 'Config', 'Root']);
});
