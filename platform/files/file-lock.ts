import { rmdir } from 'node:fs/promises';
import { refusal } from '#shared/problem/refusal';
import { acquireLock, type LockContext } from '../lock';
import { LOCK, siblingPath } from './replace-file';

export type { LockContext };

const WAIT_LIMIT_MS = 120_000;

/** The tail of the promise queue for each lock, so that the instances of one process queue without polling. */
const queues = new Map<string, Promise<unknown>>();

async function withLockFolder<Result>(folder: string, context: LockContext, work: () => Promise<Result>) {
  const deadline = Date.now() + WAIT_LIMIT_MS;
  const onWait = (): void => {
    if (Date.now() < deadline) return;
    throw refusal(
      `Another process has held '${folder}' for too long.`,
      'If none is at work there, remove that folder.',
    );
  };
  const lock = await acquireLock({ folder, folderMode: 0o755, purpose: 'changing a file', onWait }, context);
  try {
    return await work();
  } finally {
    await lock?.release();
    // This fails harmlessly if the next process already has its lock file in the folder.
    await rmdir(folder).catch(() => undefined);
  }
}

/** Runs `work` with the file locked against our other instances and processes. `path` must be the real path. */
export async function withFileLock<Result>(
  path: string,
  context: LockContext,
  work: () => Promise<Result>,
): Promise<Result> {
  const folder = siblingPath(path, LOCK);
  const result = (queues.get(folder) ?? Promise.resolve()).then(() => withLockFolder(folder, context, work));
  const ended = result.catch(() => undefined);
  queues.set(folder, ended);
  try {
    return await result;
  } finally {
    if (queues.get(folder) === ended) queues.delete(folder);
  }
}
