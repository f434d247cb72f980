import { existsSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { livingProcesses } from '#platform/process-tree';
import type { Folder } from './folder';

export const PATIENCE = { timeout: 40_000, interval: 25 };

/** An instance that runs a line of sh in the document's folder. */
export const shell = (name: string, script: string, keys: object = {}) => ({
  name,
  type: 'DscConsole/Command',
  properties: { executable: 'sh', arguments: ['-c', script] },
  ...keys,
});

/** Never ends. Its children ignore a polite request, and one leaves its group. All their ids go to the file `pids`. */
export const HANGS_WITH_CHILDREN =
  "trap '' TERM; sleep 600 & a=$!; setsid sleep 600 & echo $$ $a $! > pids.new; mv pids.new pids; wait";

/** Says that it has started, then waits for the file `go`, or for its folder to be removed. */
export const WAITS_FOR_GO =
  'echo $$ > pids.new; mv pids.new pids; while [ -e pids ] && [ ! -e go ]; do sleep 0.05; done';

export async function pidsIn(folder: Folder) {
  while (!existsSync(folder.path('pids'))) await pause(PATIENCE.interval);
  return (await folder.read('pids')).trim().split(' ').map(Number);
}

export const livingAmong = async (pids: readonly number[]) =>
  (await livingProcesses()).map(({ pid }) => pid).filter((pid) => pids.includes(pid));
