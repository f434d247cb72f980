// Node makes file calls on a pool of threads. A call on a lost network share never returns, and keeps its thread.
import { access } from 'node:fs';
import type { Environment } from './environment';

/** Node's default of four threads is too few: a test runs eight instances at once, and each may hang on a share. */
const THREADS = '12';
const VARIABLE = 'UV_THREADPOOL_SIZE';

/** For a Node process that is about to be started. Its own children need not inherit this. */
export const LARGE_THREAD_POOL: Environment = { [VARIABLE]: THREADS };

/**
 * Enlarges this process's pool. Call it before the first asynchronous file call, which fixes the size.
 * On Windows, Node 20 and 22 ignore it, as they read the environment that the process started with.
 */
export function enlargeThreadPool(): void {
  if (process.env[VARIABLE] !== undefined) return;
  process.env[VARIABLE] = THREADS;
  access(process.execPath, () => undefined);
  delete process.env.UV_THREADPOOL_SIZE;
}

/** Exits at once. `process.exit` would wait for a pending file call, so in that case a signal ends the process. */
export function exitNow(code: number, signal: NodeJS.Signals = 'SIGTERM'): void {
  if (!process.getActiveResourcesInfo().some((name) => name.startsWith('FSReq'))) process.exit(code);
  process.removeAllListeners(signal).kill(process.pid, signal);
}
