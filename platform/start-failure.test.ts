import { chmod, symlink } from 'node:fs/promises';
import { expect } from 'vitest';
import type { Folder } from '#testing/folder';
import { test } from '#testing/test';
import { runProcess } from './run-process';

const start = (folder: Folder, executable: string, cwd = folder.root) =>
  runProcess({ executable, cwd, env: {}, timeoutSeconds: 10 });

test.for([
  ['#!/no/such/python3 -u\n', "its interpreter '/no/such/python3' does not exist"],
  ['#! /bin/sh\r\n', "its '#!' line ends in a carriage return"],
  ['#!plain\n', "its interpreter 'plain' is not executable"],
  ['#!dangling\n', "its interpreter 'dangling' is a link to 'gone', which cannot be found"],
])('the script %j cannot start, as %s', async ([script = '', cause], { folder }) => {
  await folder.write('plain', 'text');
  await symlink('gone', folder.path('dangling'));
  await expect(start(folder, await folder.write('script', script))).rejects.toThrow(`started: ${cause}.`);
});

test('a missing program, a missing execute bit and a missing working folder are told apart', async ({ folder }) => {
  const script = await folder.write('script', '#!/bin/sh\n');
  await expect(start(folder, folder.path('gone'))).rejects.toThrow('started: it does not exist.');
  await expect(start(folder, script, folder.path('gone'))).rejects.toThrow(`working folder '${folder.path('gone')}'`);
  await expect(start(folder, script, script)).rejects.toThrow('is a file, not a folder');
  await chmod(script, 0o644);
  await expect(start(folder, script)).rejects.toThrow('it is not executable. Allow it to run with chmod +x.');
});
