import { createHash } from 'node:crypto';
import { open, rename, unlink, type FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { errorCode, failure, type Failure } from '#shared/problem/failure';
import { attempt } from '#shared/problem/refusal';
import type { Content, ExtendedAttributes, FileNode, Permissions } from '#shared/run/change';
import { sha256Of } from '../digest';
import { isWindows } from '../environment';
import { copyExtendedAttributes, writeExtendedAttributes } from './extended-attributes';
import { chunksOf } from './file-view';

const MAX_STEM_LENGTH = 50;
/** The suffixes of our own hidden files beside a file that is being changed. */
export const [TEMPORARY, BACKUP, LOCK] = ['dsc-new', 'dsc-old', 'dsc-lock'];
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
export function siblingPath(path: string, suffix: string): string {
  const name = basename(path);
  const stem = name.length > MAX_STEM_LENGTH ? `${name.slice(0, MAX_STEM_LENGTH)}-${sha256Of(name).slice(0, 8)}` : name;
  return join(dirname(path), `.${stem}.${suffix}`);
}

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

export interface WriteOptions {
  readonly permissions: Permissions;
  readonly attributes?: ExtendedAttributes;
  /** The hash that the content must have. A source that has changed since the plan is not copied. */
  readonly sha256?: string;
  readonly signal?: AbortSignal;
}

/** Creates the temporary file. The caller holds the lock, so an existing one was left by a killed process. */
export async function createTemporary(path: string, mode: number): Promise<FileHandle> {
  try {
    return await open(path, 'wx', mode);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
    await unlink(path);
    return open(path, 'wx', mode);
  }
}

export async function writeContent(
  file: FileHandle,
  content: Content,
  { sha256, signal }: Pick<WriteOptions, 'sha256' | 'signal'> = {},
): Promise<number> {
  const hash = createHash('sha256');
  let size = 0;
  for await (const chunk of chunksOf(content)) {
    signal?.throwIfAborted();
    hash.update(chunk);
    await file.writeFile(chunk);
    size += chunk.length;
  }
  if ('path' in content && sha256 !== undefined && sha256 !== hash.digest('hex')) throw staleFailure(content.path);
  return size;
}

/** Prepares the file that is to take the place of `path`. */
async function writeTemporary(path: string, content: Content, options: WriteOptions, before?: FileNode) {
  const { permissions, attributes } = options;
  const { mode, uid, gid } = permissions;
  const temporary = siblingPath(path, TEMPORARY);
  const file = await createTemporary(temporary, mode === undefined ? 0o666 : 0o600);
  try {
    if ((uid ?? gid) !== undefined) await file.chown(uid ?? -1, gid ?? -1);
    await writeContent(file, content, options);
    // These come last, since both a write and a change of owner clear capabilities and the set-id bits.
    if (before && !(await copyExtendedAttributes(path, temporary))) return false;
    if (attributes && mode !== undefined) await writeExtendedAttributes(temporary, attributes);
    if (mode !== undefined) await file.chmod(mode);
    await file.sync();
    return true;
  } finally {
    await file.close();
  }
}

/**
 * Writes beside the file, flushes, and renames, so that even a power cut leaves the old or the new content whole.
 * Returns false, with nothing changed, if the new file cannot be given the extended attributes of the old.
 */
export async function replaceFile(
  path: string,
  content: Content,
  options: WriteOptions,
  before?: FileNode,
): Promise<boolean> {
  const temporary = siblingPath(path, TEMPORARY);
  try {
    const isReady = await writeTemporary(path, content, options, before);
    await (isReady ? rename(temporary, path) : unlink(temporary));
    return isReady;
  } catch (error) {
    await unlink(temporary).catch(() => undefined);
    throw error;
  }
}
