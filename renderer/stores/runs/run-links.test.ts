import { viewOf } from '#shared/run/run-view';
import { expect, test } from 'vitest';
import { linkRun, stateOfNode } from './run-links';

const node = (index, name) => ({ id: `resources[${index}]`, name, type: 'T/T', children: [] });
const instance = (name, index, state, rest = {}) => ({
  key: name,
  name,
  type: 'T/T',
  file: 'a.yaml',
  path: ['resources', index],
  state,
  ...rest,
});

const runOf = (...plans) =>
  viewOf([
    { kind: 'started', operation: 'test', file: 'a.yaml' },
    ...plans.map((instances) => ({ kind: 'planned', instances })),
    ...plans.flat().map(({ key, state }) => ({ kind: 'instanceFinished', key, outcome: { state } })),
  ]);

const statesOf = (nodes, view, stale = false) =>
  nodes.map((each) => stateOfNode(each, linkRun(view, { nodes }, stale)));

test('one failed member makes its loop show as failed, after an edit too', () => {
  const view = runOf(['matches', 'failed', 'differs'].map((state) => instance(state, 0, state)));
  const loop = { ...node(0, '[name()]'), loop: { firstName: 'matches' } };
  expect(statesOf([loop], view)).toEqual(['failed']);
  expect(statesOf([loop], view, true)).toEqual(['failed']);
});

test('an instance that is inserted after a run does not take the state of the one that it displaced', () => {
  const view = runOf([instance('Old', 0, 'differs')]);
  expect(statesOf([node(0, 'New'), node(1, 'Old')], view, true)).toEqual(['notChecked', 'differs']);
});

test('an instance of an included file leads to the include, not to whatever has its position', () => {
  const nodes = [node(0, 'Own'), node(1, 'Include')];
  const included = instance('Included', 0, 'differs', { file: 'b.yaml', parent: 'Include' });
  const view = runOf([instance('Own', 0, 'matches'), instance('Include', 1, 'differs')], [included]);
  expect(statesOf(nodes, view)).toEqual(['matches', 'differs']);
  expect(linkRun(view, { nodes }, false).nodeByInstance.get('Included')).toBe('resources[1]');
});
