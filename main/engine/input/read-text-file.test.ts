import { execFileSync } from 'node:child_process';
import { truncate } from 'node:fs/promises';
import { expect } from 'vitest';
import { LIMITS } from '#shared/limits';
import { test } from '#testing/test';
import { readTextFile } from './read-text-file';

test('a pipe and an empty file are read like any other', async ({ folder }) => {
  execFileSync('mkfifo', [folder.path('pipe')]);
  const [source] = await Promise.all([readTextFile('pipe', { cwd: folder.root }), folder.write('pipe', 'a: é')]);
  expect(source).toEqual({ file: 'pipe', text: 'a: é', encoding: 'utf-8' });
  expect(await readTextFile(await folder.write('empty', ''), { cwd: '/' })).toMatchObject({ text: '' });
});

test.for([
  ['lost.yaml', "Cannot read 'lost.yaml': it, or its folder, does not exist."],
  ['.', "Cannot read '.': it is a folder."],
  ['huge.yaml', "'huge.yaml' is larger than the limit of 64 MiB."],
  ['/dev/zero', "'/dev/zero' is larger than the limit of 64 MiB."],
])('reading %s fails with the cause', async ([path = '', message], { folder }) => {
  await truncate(await folder.write('huge.yaml', ''), LIMITS.documentBytes + 1);
  await expect(readTextFile(path, { cwd: folder.root })).rejects.toMatchObject({ kind: 'input', message });
});
