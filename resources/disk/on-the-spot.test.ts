import { expect } from 'vitest';
import { test } from '#testing/test';
import { onTheSpot } from './on-the-spot';

test('a long run of calls leaves room for other work, such as hearing of a cancellation', async ({ folder }) => {
  const path = folder.path('file');
  await onTheSpot(path, () => undefined);
  let isCancelled = false;
  setImmediate(() => (isCancelled = true));
  const giveUpAt = Date.now() + 10_000;
  while (!isCancelled && Date.now() < giveUpAt) await onTheSpot(path, () => undefined);
  expect(isCancelled).toBe(true);
});
