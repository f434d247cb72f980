import { createHash } from 'node:crypto';
import { open, rename, unlink, type FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { errorCode, failure, type Failure } from '#shared/problem/failure';
import { attempt, refusal } from '#shared/problem/refusal';
import type { Content, FileNode, Permissions } from '#shared/run/change';
import { isWindows } from '../environment';
import { chunksOf, readNode } from './file-view';
import { applyPermissions, mergePermissions } from './permissions';

const MAX_STEM_LENGTH = 50;
/** Ignored errors of a folder's fsync: an unreadable folder cannot be opened, and some file systems lack the call. */
const CANNOT_FLUSH_FOLDER = ['EACCES', 'EINVAL', 'ENOTSUP'];

/** The error code for a file that has changed since its effect was planned. */
export const STALE = 'stale-change';

export const staleFailure = (path: string): Failure =>
  failure('failed', `'${path}' has changed since it was planned, so nothing was written.`, {
    code: STALE,
    hint: 'Plan again.',
  });

/** A hidden name beside a file. Programs that read a whole folder, such as cron, ignore it. */
export const siblingPath = (path: string, suffix: string): string =>
  join(dirname(path), `.${basename(path).slice(0, MAX_STEM_LENGTH)}.${suffix}`);

/** Makes the new and removed names in a folder survive a power cut. Windows has no call for it. */
export async function flushFolder(path: string): Promise<void> {
  if (isWindows) return;
  await attempt(`flush '${path}' to the disk`, async () => {
    try {
      const folder = await open(path, 'r');
      await folder.sync().finally(() => folder.close());
    } catch (error) {
      if (!CANNOT_FLUSH_FOLDER.includes(errorCode(error) ?? '')) throw error;
    }
  });
}

interface WriteOptions {
  readonly permissions: Permissions;
  /** The hash that the content must have. A source that has changed since the plan is not copied. */
  readonly sha256?: string;
  readonly signal?: AbortSignal;
}

/** Creates the temporary file. The caller holds the lock, so an existing one was left by a killed process. */
async function createTemporary(path: string, mode: number): Promise<FileHandle> {
  try {
    return await open(path, 'wx', mode);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
    await unlink(path);
    return open(path, 'wx', mode);
  }
}

async function writeAndFlush(file: FileHandle, content: Content, options: WriteOptions): Promise<void> {
  const { mode, uid, gid } = options.permissions;
  if ((uid ?? gid) !== undefined) await file.chown(uid ?? -1, gid ?? -1);
  const hash = createHash('sha256');
  for await (const chunk of chunksOf(content)) {
    options.signal?.throwIfAborted();
    hash.update(chunk);
    await file.writeFile(chunk);
  }
  if ('path' in content && options.sha256 !== undefined && options.sha256 !== hash.digest('hex')) {
    throw staleFailure(content.path);
  }
  // Set the mode last, since both a write and a change of owner clear the set-id bits.
  if (mode !== undefined) await file.chmod(mode);
  await file.sync();
}

/** Truncates after writing, so that the file is never empty and its disk space stays allocated. */
async function copyInPlace(from: string, into: string, flags: 'r+' | 'wx'): Promise<void> {
  const file = await open(into, flags, 0o600);
  try {
    await writeAndFlush(file, { path: from }, { permissions: {} });
    await file.truncate((await requireNode(from)).size);
    await file.sync();
  } finally {
    await file.close();
  }
}

async function requireNode(path: string): Promise<FileNode> {
  const node = await readNode(path);
  if (!node) throw staleFailure(path);
  return node;
}

async function backUp(path: string): Promise<string> {
  const backup = siblingPath(path, 'dsc-old');
  if (await readNode(backup)) {
    throw refusal(
      `An earlier write of '${path}' was cut short, and left the old content in '${backup}'.`,
      'Check the file against that copy, then remove the copy.',
    );
  }
  await copyInPlace(path, backup, 'wx').catch(async (error: unknown) => {
    await unlink(backup).catch(() => undefined);
    throw error;
  });
  return backup;
}

/**
 * No rename can replace a file that is a mount point, as /etc/hosts is in a container. It is written in place, with a
 * copy of the old content beside it until that has succeeded.
 */
async function overwriteMounted(path: string, temporary: string, permissions: Permissions): Promise<void> {
  // A file that cannot be written is refused before there is anything to undo.
  await (await open(path, 'r+')).close();
  const before = await requireNode(path);
  const backup = await backUp(path);
  const overwrite = async (source: string, wanted: Permissions): Promise<void> => {
    await copyInPlace(source, path, 'r+');
    await applyPermissions(path, await requireNode(path), wanted);
    await unlink(backup);
  };
  try {
    // Set permissions before writing too, so that private content is never readable by others.
    await applyPermissions(path, before, permissions);
    await overwrite(temporary, permissions);
  } catch (error) {
    await overwrite(backup, mergePermissions(before, {}));
    throw error;
  }
}

/** Writes beside the file, flushes, and renames, so that even a power cut leaves the old or the new content whole. */
export async function replaceFile(path: string, content: Content, options: WriteOptions): Promise<void> {
  const { permissions } = options;
  const temporary = siblingPath(path, 'dsc-new');
  const file = await createTemporary(temporary, permissions.mode === undefined ? 0o666 : 0o600);
  try {
    await writeAndFlush(file, content, options).finally(() => file.close());
    await rename(temporary, path).catch(async (error: unknown) => {
      if (errorCode(error) !== 'EBUSY' || isWindows) throw error;
      await overwriteMounted(path, temporary, permissions);
      await unlink(temporary);
    });
  } catch (error) {
    await unlink(temporary).catch(() => undefined);
    throw error;
  }
}
