import { closeSync, fsync, openSync } from 'node:fs';
import { promisify } from 'node:util';

/** The files that a run writes to one folder within this time share a flush of it. */
const GATHERING_MS = 20;

const waitingFolders = new Set<string>();

/** Waits until what was written would survive a power cut. */
export const flush = promisify(fsync);

async function flushPath(path: string): Promise<void> {
  const file = openSync(path, 'r');
  await flush(file).finally(() => closeSync(file));
}

/** Only the end of the process waits for this. Windows and some file systems cannot do it. */
export const startFlush = (path: string): void => void flushPath(path).catch(() => undefined);

/** For the new names in a folder. */
export function flushFolderSoon(path: string): void {
  if (waitingFolders.has(path)) return;
  waitingFolders.add(path);
  setTimeout(() => {
    waitingFolders.delete(path);
    startFlush(path);
  }, GATHERING_MS);
}
