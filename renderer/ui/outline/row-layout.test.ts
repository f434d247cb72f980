import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowLayout } from './row-layout';

const node = (id, children = []) => ({ id, children });

test('every instance stands below all that it depends on, and no two share a place', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(29), fc.nat(29))), (pairs) => {
      const nodes = Array.from({ length: 30 }, (_, index) => node(`${index}`));
      const edges = pairs.filter(([a, b]) => a > b).map(([a, b]) => ({ from: `${a}`, to: `${b}` }));
      const { boxes } = rowLayout({ nodes, edges });
      expect(new Set([...boxes.values()].map(({ x, y }) => `${x} ${y}`)).size).toBe(30);
      for (const { from, to } of edges) expect(boxes.get(to).y).toBeGreaterThan(boxes.get(from).y);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('a group holds its children, even when they form a cycle', () => {
  const edges = [
    { from: 'a', to: 'b' },
    { from: 'b', to: 'a' },
  ];
  const { boxes } = rowLayout({ nodes: [node('group', [node('a'), node('b')])], edges });
  for (const { x, y, width, height } of [boxes.get('a'), boxes.get('b')]) {
    expect(x + width).toBeLessThan(boxes.get('group').width);
    expect(y + height).toBeLessThan(boxes.get('group').height);
  }
});
