import { expect, test } from 'vitest';
import { formatCycle, orderDepthFirst } from './order';

const orderOf = (graph: Record<string, string[]>) => orderDepthFirst(Object.keys(graph), (node) => graph[node]);

test('a dependency moves up to just before the first node that needs it', () => {
  expect(orderOf({ c: ['b'], x: [], b: ['a'], a: [] })).toEqual({ order: ['a', 'b', 'c', 'x'], cycles: [] });
});

test('a cycle names its members and no others, and every node is still placed', () => {
  const { order, cycles } = orderOf({ entry: ['p'], p: ['q'], q: ['r'], r: ['p'], self: ['self'] });
  expect(cycles.map(formatCycle)).toEqual(["'p' → 'q' → 'r' → 'p'", "'self' → 'self'"]);
  expect(order).toHaveLength(5);
});

test('a chain of 100,000 does not exhaust the stack', () => {
  const { order } = orderDepthFirst([100_000], (node) => (node > 1 ? [node - 1] : []));
  expect([order.length, order[0], order.at(-1)]).toEqual([100_000, 1, 100_000]);
});
