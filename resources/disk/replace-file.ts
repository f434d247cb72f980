import { closeSync, fchmodSync, fchownSync, openSync, renameSync, writeFileSync, type Stats } from 'node:fs';
import { unlink } from 'node:fs/promises';
import { dirname } from 'node:path';
import { errorCode } from '#shared/problem/failure';
import type { Host } from '../kit/built-in';
import { attempt } from '../kit/refusal';
import { keeping, type Permissions } from './attributes';
import { flush, flushFolderSoon, startFlush } from './flush';
import { besideFile, withLock } from './lock';
import { refuseOtherKind } from './occupant';
import { onTheSpot } from './on-the-spot';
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
  if ((uid ?? gid) !== undefined) fchownSync(file, uid ?? -1, gid ?? -1);
  for await (const chunk of typeof body === 'function' ? body() : [body]) {
    signal.throwIfAborted();
    writeFileSync(file, chunk);
  }
  // Last, since both a write and a new owner clear the set-id bits.
  if (mode !== undefined) fchmodSync(file, mode);
}

/** By now the folder has answered, so only the steps that wait for the disk itself go to another thread. */
async function replace(
  { path, stats }: Omit<HeldFile, 'replace'>,
  body: Body,
  wanted: Permissions,
  host: Host,
): Promise<void> {
  const permissions = stats ? keeping(stats, wanted) : wanted;
  // Old content goes only when the new is safe on the disk. A new file has none to lose, so its flush can trail.
  const flushesFirst = stats !== undefined || process.platform === 'win32';
  const draft = besideFile(path, 'dsc-new');
  const file = await create(draft, permissions.mode === undefined ? 0o666 : 0o600);
  try {
    try {
      await fill(file, body, permissions, host);
      if (flushesFirst) await flush(file);
    } finally {
      closeSync(file);
    }
    await onTheSpot(path, () => renameSync(draft, path)).catch(async (error: unknown) => {
      if (errorCode(error) !== 'EBUSY' || process.platform === 'win32') throw error;
      await overwriteMounted(path, draft, permissions);
      await unlink(draft);
    });
  } catch (error) {
    await unlink(draft);
    throw error;
  }
  if (!flushesFirst) startFlush(path);
  flushFolderSoon(dirname(path));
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
      replace: (body, wanted = {}) => replace({ path, stats }, body, wanted, host),
    });
  };
  await attempt(`write '${given}'`, () => withParents(path, () => withLock(path, host, work)));
}
