import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { expectSoundScaffold, newResource } from '#testing/scaffold';
import { test } from '#testing/test';

test.for(['sh', 'python', 'node'])('a new resource in %s keeps the whole contract', async (language, { folder }) => {
  await newResource(folder, language);
  await expectSoundScaffold(folder);
});

test('a new resource in Go builds, is formatted, and keeps the whole contract', async ({ folder }) => {
  expect((await newResource(folder, 'go')).stdout).toContain("'go build'");
  const env = { PATH: process.env.PATH, HOME: folder.path('home'), GOPROXY: 'off' };
  const run = (program, ...args) => promisify(execFile)(program, args, { cwd: folder.root, env });
  await run('go', 'build');
  expect((await run('gofmt', '-l', 'main.go')).stdout).toBe('');
  await expectSoundScaffold(folder);
});
