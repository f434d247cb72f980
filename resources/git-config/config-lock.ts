import { rm, writeFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '#shared/problem/failure';
import { refusal } from '#shared/problem/refusal';
import type { FileEffect } from '#shared/run/change';
import type { Host } from '../kit/built-in';
import { gitFormats } from './config-format';

const ATTEMPTS = 40;
const PAUSE_MS = 50;

/** False where no lock can be created, as in a missing or read-only folder: git cannot be writing there either. */
async function createLock(lock: string, signal: AbortSignal): Promise<boolean> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    try {
      await writeFile(lock, '', { flag: 'wx' });
      return true;
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') return false;
    }
    await sleep(PAUSE_MS);
    signal.throwIfAborted();
  }
  throw refusal(`'${lock}' exists, so git is changing that file.`, 'If no git is running, remove the lock.');
}

/** Holds git's own lock on each of its files that is edited, so that neither of us overwrites the other's edit. */
export async function withGitLocks(effects: readonly FileEffect[], { signal }: Host, work: () => Promise<void>) {
  const paths = effects.filter(({ format }) => gitFormats.some(({ name }) => name === format)).map(({ path }) => path);
  const held: string[] = [];
  try {
    for (const lock of paths.map((path) => `${path}.lock`)) if (await createLock(lock, signal)) held.push(lock);
    await work();
  } finally {
    await Promise.all(held.map((lock) => rm(lock, { force: true })));
  }
}
