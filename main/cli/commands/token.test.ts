import { writeFile } from 'node:fs/promises';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { filesHolding } from '#testing/leaks';
import { createToken, writeWorkspace } from '#testing/server';
import { test } from '#testing/test';

test("a node's name may be an argument or an option", async ({ folder }) => {
  await writeWorkspace(folder);
  const token = async (...args) => (await cli(folder, ['token', ...args, '--workspace', 'site'])).stdout;
  const { id, node } = JSON.parse(await token('create', 'web01'));
  expect(node).toBe('web01');
  expect(JSON.parse(await token('revoke', '--node', 'web01')).id).toBe(id);
  expect(await token('list')).toBe('');
});

test('a damaged token file is named, and hides no other token', async ({ folder }) => {
  await writeWorkspace(folder);
  for (const node of ['web01', 'web02']) await createToken(folder, node);
  const [damaged] = await filesHolding(folder.path('.local'), 'web01');
  await writeFile(damaged, '{"version": 1, "no');
  for (const words of [['list'], ['revoke', 'web02']]) {
    const { exitCode, stdout, stderr } = await cli(folder, ['token', ...words, '--workspace', 'site']);
    expect([exitCode, JSON.parse(stdout).node, stderr]).toEqual([0, 'web02', expect.stringContaining(damaged)]);
  }
});

test.for(['list', 'create web01', 'revoke web01', 'revoke web02'])(
  "with no server running, 'token %s' ends the tokens of a node that has left the file",
  async (line, { folder }) => {
    await writeWorkspace(folder);
    for (const node of ['web01', 'web02']) await createToken(folder, node);
    await folder.write('site/dsc-console.yaml', 'formatVersion: 1\nnodes: { web01: {} }\n');
    const { exitCode, stdout, stderr } = await cli(folder, ['token', ...line.split(' '), '--workspace', 'site']);
    expect([exitCode, stdout + stderr]).toEqual([0, expect.stringContaining('web02')]);
    await writeWorkspace(folder);
    expect((await cli(folder, ['token', 'list', '--workspace', 'site'])).stdout).not.toContain('web02');
  },
);
