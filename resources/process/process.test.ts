import { basename } from 'node:path';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { runningProcess } from './process';

describeBuiltIn(runningProcess, (test) => {
  test('a running process is found, and is in the export', async ({ resource }) => {
    const state = await resource.get({ pid: process.pid });
    expect(state).toEqual({ pid: process.pid, name: basename(process.execPath), cmdline: expect.any(String) });
    expect(await resource.export()).toContainEqual(state);
  });

  test('a missing process is reported, and never started', async ({ resource }) => {
    const input = { name: 'no-such-program' };
    expect(await resource.test(input)).toMatchObject({
      actualState: { ...input, _exist: false },
      inDesiredState: false,
    });
    await resource.refuses(input, /never starts or ends/);
    await expect(resource.get({})).rejects.toThrow(/'pid', 'name' or 'cmdline'/);
  });
});
