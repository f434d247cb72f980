import { expect } from 'vitest';
import { echo } from '#resources/echo/echo';
import { toMap } from '#shared/value/plain';
import { contextIn } from '#testing/context';
import { test } from '#testing/test';
import { discover } from '../catalog/discover';
import { openResource } from './open';

test('a long run of instances that never wait for the system still hears of Ctrl+C', async ({ folder }) => {
  const { context } = await contextIn(folder);
  const catalog = await discover(context);
  const resource = openResource(await catalog.find({ type: echo.type }, context), catalog);
  let isHeard = false;
  setImmediate(() => (isHeard = true));
  const giveUpAt = Date.now() + 10_000;
  while (!isHeard && Date.now() < giveUpAt) await resource.get({ input: toMap({ output: 1 }) }, context);
  expect(isHeard).toBe(true);
});
