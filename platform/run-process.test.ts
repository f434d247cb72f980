import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';
import type { Folder } from '#testing/folder';
import { test } from '#testing/test';
import { runProcess, type ProcessRequest } from './run-process';

const sh = (folder: Folder, script: string, more: Partial<ProcessRequest> = {}) =>
  runProcess({
    executable: '/bin/sh',
    args: ['-c', script],
    cwd: folder.root,
    env: { PATH: process.env.PATH },
    ...more,
  });

/** A process that has ended but that nobody has waited for is not running. */
const isRunning = (pid: string) => {
  const probe = `(cut -d' ' -f3 /proc/${pid}/stat || ps -o state= -p ${pid}) 2>/dev/null; true`;
  return /^[^Z\s]/.test(execFileSync('sh', ['-c', probe], { encoding: 'utf8' }));
};

test('megabytes pass through all three streams at once', async ({ folder }) => {
  const stdin = 'é€ line\n'.repeat(300_000);
  const lines = new Set<string>();
  const args = ['-e', 'process.stdin.pipe(process.stdout); process.stdin.pipe(process.stderr)'];
  const result = await sh(folder, '', {
    executable: process.execPath,
    args,
    stdin,
    onErrorLine: (line) => lines.add(line),
  });
  expect(result.stdout === stdin && result.stderr === stdin).toBe(true);
  expect([...lines]).toEqual(['é€ line']);
});

test('a child that leaves its input unread has not failed', async ({ folder }) => {
  expect(await sh(folder, 'echo done', { stdin: 'x'.repeat(5_000_000) })).toMatchObject({
    exitCode: 0,
    stdout: 'done\n',
  });
});

test('scripts that run side by side can each open their own streams by name', async ({ folder }) => {
  const names = Array.from({ length: 12 }, (_, index) => `child ${index}`);
  const script = 'cat /dev/stdin > /dev/stdout; echo done > /dev/stderr';
  const results = await Promise.all(names.map((stdin) => sh(folder, script, { stdin })));
  expect(results).toMatchObject(names.map((stdout) => ({ stdout, stderr: 'done\n' })));
});

test('UTF-16 with CRLF reads as text', async ({ folder }) => {
  await folder.write('out', Buffer.from('\ufeffgrüß\r\n\r\nlast', 'utf16le'));
  const lines: string[] = [];
  const { stdout } = await sh(folder, 'cat out; cat out >&2', { onErrorLine: (line) => lines.push(line) });
  expect(stdout).toBe('grüß\r\n\r\nlast');
  expect(lines).toEqual(['grüß', 'last']);
});

test("a child never sees this program's own secrets", async ({ folder }) => {
  const env = { DSC_SECRET_DB: 'pear', DSC_CONSOLE_TOKEN: 'lime', DSC_SITE: 'lab' };
  expect((await sh(folder, 'echo "$DSC_SECRET_DB$DSC_CONSOLE_TOKEN$DSC_SITE"', { env })).stdout).toBe('lab\n');
});

test('a cancel ends every descendant: the stubborn, the orphaned and those in a session of their own', async ({
  folder,
}) => {
  const detach = "console.error(child_process.spawn('sleep', ['300'], { detached: true }).pid)";
  const script = `
    (trap '' TERM; exec sh -c 'echo $$ >&2; exec sleep 300') &
    (sleep 300 & echo $! >&2)
    "${process.execPath}" -e "${detach}"`;
  const controller = new AbortController();
  const pids: string[] = [];
  const onErrorLine = (pid: string) => {
    if (pids.push(pid) === 3 && pids.every(isRunning)) controller.abort();
  };
  await expect(sh(folder, script, { signal: controller.signal, onErrorLine })).rejects.toMatchObject({
    kind: 'cancelled',
  });
  await expect.poll(() => pids.filter(isRunning), { timeout: 20_000 }).toEqual([]);
});

test('a process gets the chance to clean up when it is cancelled', async ({ folder }) => {
  const controller = new AbortController();
  const script = "trap 'echo tidy > left; exit' TERM; echo ready >&2; while :; do sleep 1; done";
  const onErrorLine = () => controller.abort();
  await expect(sh(folder, script, { signal: controller.signal, onErrorLine })).rejects.toThrow('cancelled');
  expect(await folder.read('left')).toBe('tidy\n');
});

test('a process that hangs is ended at the time limit', async ({ folder }) => {
  await expect(sh(folder, 'sleep 300', { timeoutSeconds: 0.1 })).rejects.toThrow('timed out after 0.1 seconds');
});

test('a process that prints without end is ended at the output limit', async ({ folder }) => {
  await expect(sh(folder, 'cat /dev/zero')).rejects.toThrow('printed more than the limit of 256 MiB');
});

test('a flood of short lines on stderr is ended at a limit of its own', async ({ folder }) => {
  const flood = sh(folder, "yes '' >&2", { onErrorLine: () => undefined });
  await expect(flood).rejects.toThrow('limit of 10000000 lines on stderr');
});

test('a daemon that keeps the pipes neither hangs the run nor is ended', async ({ folder }) => {
  const pid = (await sh(folder, 'sleep 300 & echo $!')).stdout.trim();
  expect(isRunning(pid)).toBe(true);
  process.kill(Number(pid));
});

test('a program that cannot start says why, and quotes no argument', async ({ folder }) => {
  const executable = await folder.write('crlf', '#!/bin/sh\r\necho hello\r\n');
  await expect(sh(folder, '', { executable })).rejects.toThrow('carriage return');
  await expect(sh(folder, 'x'.repeat(3_000_000))).rejects.toThrow('too long');
  await expect(sh(folder, 'pear\0')).rejects.toThrow(/^(?!.*pear).*NUL character/);
});
