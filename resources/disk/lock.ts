import { unlinkSync, writeFileSync } from 'node:fs';
import { mkdir, readFile, rmdir, stat, unlink } from 'node:fs/promises';
import { hostname, uptime } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '#shared/problem/failure';
import { unlessMissing } from '#shared/problem/file-error';
import type { Host } from '../kit/built-in';
import { refusal } from '../kit/refusal';
import { onTheSpot } from './on-the-spot';

const WAIT_LIMIT_MS = 120_000;
/** Far longer than it takes to write a holder's name, or to clear a lock away. */
const MOMENT_MS = 10_000;
/** Some file systems round times to two seconds. */
const CLOCK_SLACK_MS = 2000;
const LONGEST_STEM = 50;
const NOT_WRITABLE = ['EACCES', 'EPERM', 'EROFS'];

/** A hidden name beside a file, which programs that read a whole folder, such as cron, pass over. */
export const besideFile = (path: string, suffix: string): string =>
  join(dirname(path), `.${basename(path).slice(0, LONGEST_STEM)}.${suffix}`);

async function isRunning(pid: number): Promise<boolean> {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
  // In a container, a killed process may never be collected.
  return !/\) Z [^)]*$/.test(await readFile(`/proc/${pid}/stat`, 'latin1').catch(() => ''));
}

async function isOlder(path: string, milliseconds: number): Promise<boolean> {
  const stats = await unlessMissing(stat(path));
  return stats !== undefined && Date.now() - stats.mtimeMs > milliseconds;
}

async function isAbandoned(lock: string): Promise<boolean> {
  const [, id, machine] = /^(\d+) (.*)\n$/.exec(await readFile(lock, 'utf8').catch(() => '')) ?? [];
  if (id === undefined) return isOlder(lock, MOMENT_MS);
  if (machine !== hostname()) return false;
  // Ids are used again: after a restart, and by the next program in a container.
  const pid = Number(id);
  const longestLife = 1000 * (pid === process.pid ? process.uptime() : uptime()) + CLOCK_SLACK_MS;
  return !(await isRunning(pid)) || isOlder(lock, longestLife);
}

/** One waiter at a time may clear a lock away, or a slow one could remove the lock that a quick one then took. */
async function clearAbandoned(lock: string): Promise<void> {
  const turn = `${lock}-clearing`;
  try {
    await mkdir(turn);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
    if (await isOlder(turn, MOMENT_MS)) await unlessMissing(rmdir(turn));
    return;
  }
  try {
    if (await isAbandoned(lock)) await unlessMissing(unlink(lock));
  } finally {
    await rmdir(turn);
  }
}

/** False if the folder is not writable. The file cannot be replaced then, but its mode can still be changed. */
async function acquire(lock: string, { signal }: Host): Promise<boolean> {
  const deadline = Date.now() + WAIT_LIMIT_MS;
  while (Date.now() < deadline) {
    try {
      writeFileSync(lock, `${process.pid} ${hostname()}\n`, { flag: 'wx' });
      return true;
    } catch (error) {
      if (NOT_WRITABLE.includes(errorCode(error) ?? '')) return false;
      if (errorCode(error) !== 'EEXIST') {
        // A full disk has room for the name of a file, but not for its content.
        if (error instanceof Error && 'syscall' in error && error.syscall === 'write') await unlink(lock);
        throw error;
      }
    }
    if (await isAbandoned(lock)) await clearAbandoned(lock);
    await sleep(5 + Math.random() * 20, undefined, { signal });
  }
  throw refusal(`Another process has held '${lock}' for too long.`, 'If none is at work there, remove that file.');
}

/** The last in line for each lock, so that the instances of one process take turns without polling. */
const queues = new Map<string, Promise<unknown>>();

/** Keeps every other instance and process of ours away from a file during the work. `path` must be its real path. */
export async function withLock<Result>(path: string, host: Host, work: () => Promise<Result>): Promise<Result> {
  const lock = besideFile(path, 'dsc-lock');
  const result = (queues.get(lock) ?? Promise.resolve()).then(async () => {
    host.signal.throwIfAborted();
    const held = await acquire(lock, host);
    try {
      return await work();
    } finally {
      if (held) await unlessMissing(onTheSpot(lock, () => unlinkSync(lock)));
    }
  });
  const ended = result.catch(() => undefined);
  queues.set(lock, ended);
  try {
    return await result;
  } finally {
    if (queues.get(lock) === ended) queues.delete(lock);
  }
}
