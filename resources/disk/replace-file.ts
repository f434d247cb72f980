import { closeSync, fchmodSync, fchownSync, fsync, openSync, writeFileSync, type Stats } from 'node:fs';
import { rename, unlink } from 'node:fs/promises';
import { dirname } from 'node:path';
import { errorCode } from '#shared/problem/failure';
import { promisify } from 'node:util';
import type { Host } from '../kit/built-in';
import { attempt } from '../kit/refusal';
import { keeping, type Permissions } from './attributes';
import { besideFile, withLock } from './lock';
import { refuseOtherKind } from './occupant';
import { overwriteMounted } from './overwrite-mounted';
import { realPathOf, statOf, withParents } from './paths';

/** The bytes of a file, or a way to stream them. */
export type Body = Uint8Array | (() => AsyncIterable<Uint8Array>);

/** A file that nothing else of ours can touch for now. */
export interface HeldFile {
  /** With symbolic links followed, so that a link at the given path stays a link. */
  readonly path: string;
  /** Absent if there is no file yet. */
  readonly stats: Stats | undefined;
  /** Puts the new content in place in one step. Permissions that are not given are kept. */
  replace(body: Body, permissions?: Permissions): Promise<void>;
}

// By now the folder has answered, so the steps that only touch the system's caches are taken on the spot: a trip to
// another thread costs several times as much. What waits for the disk is left to that thread.
const flush = promisify(fsync);

/** The lock makes the name ours, so whatever is there was left by a process that was killed. */
async function create(path: string, mode: number): Promise<number> {
  try {
    return openSync(path, 'wx', mode);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
    await unlink(path);
    return openSync(path, 'wx', mode);
  }
}

async function fill(file: number, body: Body, { mode, uid, gid }: Permissions, { signal }: Host): Promise<void> {
  try {
    if ((uid ?? gid) !== undefined) fchownSync(file, uid ?? -1, gid ?? -1);
    for await (const chunk of typeof body === 'function' ? body() : [body]) {
      signal.throwIfAborted();
      writeFileSync(file, chunk);
    }
    // Last, since both a write and a new owner clear the set-id bits.
    if (mode !== undefined) fchmodSync(file, mode);
    await flush(file);
  } finally {
    closeSync(file);
  }
}

/** Makes a new name in the folder survive a power cut. */
async function flushFolder(path: string): Promise<void> {
  const folder = openSync(path, 'r');
  await flush(folder).finally(() => closeSync(folder));
}

async function replace(path: string, body: Body, permissions: Permissions, host: Host): Promise<void> {
  const draft = besideFile(path, 'dsc-new');
  const file = await create(draft, permissions.mode === undefined ? 0o666 : 0o600);
  try {
    await fill(file, body, permissions, host);
    await rename(draft, path).catch(async (error: unknown) => {
      if (errorCode(error) !== 'EBUSY' || process.platform === 'win32') throw error;
      await overwriteMounted(path, draft, permissions);
      await unlink(draft);
    });
  } catch (error) {
    await unlink(draft);
    throw error;
  }
  // Windows and some file systems cannot do this.
  await flushFolder(dirname(path)).catch(() => undefined);
}

/** The one way to change a file: look, decide and write while no other instance or process of ours can. */
export async function changeFile(given: string, host: Host, change: (file: HeldFile) => Promise<void>): Promise<void> {
  const path = await realPathOf(given);
  const work = async (): Promise<void> => {
    const stats = await statOf(path);
    refuseOtherKind(given, stats, 'file');
    await change({
      path,
      stats,
      replace: (body, wanted = {}) => replace(path, body, stats ? keeping(stats, wanted) : wanted, host),
    });
  };
  await attempt(`write '${given}'`, () => withParents(path, () => withLock(path, host, work)));
}
