import fc from 'fast-check';
import { expect, test } from 'vitest';
import { walkGraph } from './walk';

const nodes = fc
  .array(
    fc.record({ picks: fc.array(fc.nat(), { maxLength: 3 }), ticks: fc.nat(6), barrier: fc.nat(7), fault: fc.nat(9) }),
    { maxLength: 25 },
  )
  .map((specs) =>
    specs.map(({ picks, ticks, barrier, fault }, id) => ({
      id,
      needs: id === 0 ? [] : [...new Set(picks.map((pick) => pick % id))],
      ticks,
      isBarrier: barrier === 0,
      fails: fault === 0,
    })),
  );

async function walk(order, concurrency, stopAtFailure, controller = new AbortController(), onVisit = () => {}) {
  const ends = new Map();
  let running = 0;
  let peak = 0;
  const early = [];
  await walkGraph({
    order,
    concurrency,
    stopAtFailure,
    signal: controller.signal,
    dependenciesOf: ({ needs }) => needs.map((id) => order[id]),
    isBarrier: ({ isBarrier }) => isBarrier,
    async visit(node) {
      const awaited = node.isBarrier ? order.slice(0, node.id).map(({ id }) => id) : [];
      if (ends.has(node.id) || node.needs.some((id) => ends.get(id) !== 'done') || awaited.some((id) => !ends.has(id)))
        early.push(node.id);
      peak = Math.max(peak, ++running);
      onVisit();
      for (let tick = 0; tick < node.ticks; tick++) await Promise.resolve();
      running--;
      ends.set(node.id, node.fails ? 'failed' : 'done');
      return !node.fails;
    },
    block: ({ id }) => ends.set(id, 'blocked'),
  });
  return { ends, peak, early };
}

test('any acyclic graph runs in dependency order at any concurrency, and a failure blocks just its dependents', async () => {
  const property = fc.asyncProperty(nodes, fc.integer({ min: 1, max: 9 }), async (order, concurrency) => {
    const { ends, peak, early } = await walk(order, concurrency, false);
    expect(early).toEqual([]);
    expect(peak).toBeLessThanOrEqual(concurrency);
    const expected = new Map();
    for (const { id, needs, fails } of order) {
      expected.set(id, needs.some((need) => expected.get(need) !== 'done') ? 'blocked' : fails ? 'failed' : 'done');
    }
    expect(ends).toEqual(expected);
  });
  await fc.assert(property, { seed: 11, numRuns: 300 });
});

test('a walk that stops at a failure still finishes everything before it', async () => {
  const property = fc.asyncProperty(nodes, fc.integer({ min: 1, max: 9 }), async (order, concurrency) => {
    const { ends, early } = await walk(order, concurrency, true);
    const first = order.findIndex(({ fails }) => fails);
    expect(early).toEqual([]);
    for (const { id } of first < 0 ? order : order.slice(0, first)) expect(ends.get(id)).toBe('done');
    if (first >= 0 && concurrency === 1)
      expect([...ends].filter(([id, end]) => id > first && end !== 'blocked')).toEqual([]);
  });
  await fc.assert(property, { seed: 12, numRuns: 300 });
});

const free = (count) => Array.from({ length: count }, (_, id) => ({ id, needs: [], ticks: 3, isBarrier: false }));

test('independent nodes run concurrently, up to the limit', async () => {
  expect((await walk(free(20), 8, false)).peak).toBe(8);
});

test('after a cancellation, running nodes are awaited and no other starts', async () => {
  const controller = new AbortController();
  const { ends } = await walk(free(5), 1, false, controller, () => controller.abort());
  expect([...ends]).toEqual([[0, 'done']]);
});
