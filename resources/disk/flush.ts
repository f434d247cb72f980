import { open } from 'node:fs/promises';

/** The files that a run writes to one folder within this time share a flush. */
const GATHERING_MS = 20;

const waiting = new Set<string>();

async function flush(path: string): Promise<void> {
  waiting.delete(path);
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}

/**
 * Makes the new names in a folder survive a power cut. The old file and the new one are both whole, so nothing but
 * the end of the process waits for this. Windows and some file systems cannot do it.
 */
export function flushFolderSoon(path: string): void {
  if (waiting.has(path)) return;
  waiting.add(path);
  setTimeout(() => void flush(path).catch(() => undefined), GATHERING_MS);
}
