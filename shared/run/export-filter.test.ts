import { expect, test } from 'vitest';
import { toMap, toPlain } from '../value/plain';
import { filterStates } from './export-filter';

const web = { name: 'Web.1', port: 80, tags: ['a', 'b'], tls: { on: true, keys: [{ id: 1 }] } };
const db = { name: 'db?', port: 5432, tags: [] };
const filtered = (states: object[], ...filters: object[]) =>
  toPlain(filterStates(states.map(toMap), filters.map(toMap)));

test.each([
  [[], [web, db]],
  [[{ name: 'w*.*' }], [web]],
  [[{ name: 'web' }, { name: 'db.' }, { name: 'w?b.1' }, { port: '80' }], []],
  [[{ name: '*', port: 5432, _metadata: { any: 1 } }], [db]],
  [
    [{ port: 5432 }, { port: 80 }],
    [web, db],
  ],
  [[{ tags: ['B'] }], [web]],
  [[{ tls: { keys: [{ id: 9 }] } }], [web]],
])('the filters %j keep what they match', (filters, kept) => {
  expect(filtered([web, db], ...filters)).toEqual(kept);
});

test('an array of objects trims an array to what any matching filter selects', () => {
  const host = { name: 'a', disks: [{ id: 1 }, { id: 2 }, { id: 3 }] };
  const filters = [{ disks: [{ id: 1 }] }, { name: 'a', disks: [{ id: 3 }] }, { name: 'b', disks: [{ id: 2 }] }];
  expect(filtered([host], ...filters)).toEqual([{ name: 'a', disks: [{ id: 1 }, { id: 3 }] }]);
  expect(filtered([host], { disks: [{ id: 9 }] })).toEqual([{ name: 'a', disks: [] }]);
});
