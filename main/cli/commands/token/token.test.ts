import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { writeWorkspace } from '#testing/server';
import { test } from '#testing/test';

test("a node's name may be an argument or an option", async ({ folder }) => {
  await writeWorkspace(folder);
  const token = async (...args) => (await cli(folder, ['token', ...args, '--workspace', 'site'])).stdout;
  const { id, node } = JSON.parse(await token('create', 'web01'));
  expect(node).toBe('web01');
  expect(JSON.parse(await token('revoke', '--node', 'web01')).id).toBe(id);
  expect(await token('list')).toBe('');
});
