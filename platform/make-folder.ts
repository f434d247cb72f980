import { lstat, mkdir, mkdtemp, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { errorCode } from '#shared/problem/failure';
import { causeOfFileError, FileError, isMissing } from '#shared/problem/file-error';
import { explainMissing, fileFailure } from './file-failure';
import { UNKNOWN_HOME } from './folders';

/** Succeeds if what is at `path` is a folder or a link to one, and otherwise says what it is. */
async function requireFolder(path: string): Promise<void> {
  const stats = await stat(path).catch(async (error: unknown) => {
    throw await explainMissing(path, error);
  });
  if (!stats.isDirectory()) throw new FileError('ENOTDIR', 'mkdir', `${path} is a file, not a folder`);
}

async function makeOneFolder(path: string, mode: number): Promise<boolean> {
  if (path === UNKNOWN_HOME)
    throw new FileError('ENOENT', 'mkdir', 'HOME is not set, and this user has no home folder');
  try {
    await mkdir(path, mode);
    return true;
  } catch (error) {
    // Some systems answer EROFS, EACCES or EISDIR for a folder that is there, so the code alone does not tell.
    if (errorCode(error) !== 'EEXIST' && !(await lstat(path).catch(() => undefined))) throw error;
    await requireFolder(path);
    return false;
  }
}

/**
 * Makes a folder and its missing parents, and says whether the folder is new. Use it instead of Node's recursive `mkdir`,
 * which reports a read-only or full disk and a dangling link as ENOENT.
 *
 * @param mode For each folder that is made, less the umask.
 */
export async function makeFolder(folder: string, mode = 0o777): Promise<boolean> {
  const path = resolve(folder);
  try {
    return await makeOneFolder(path, mode);
  } catch (error) {
    if (error instanceof FileError || !isMissing(error) || dirname(path) === path) throw error;
    await makeFolder(dirname(path), mode).catch((cause: unknown) => {
      if (cause instanceof FileError) throw cause;
      const message = `the folder ${dirname(path)} cannot be made, as ${causeOfFileError(cause)}`;
      throw new FileError(errorCode(cause) ?? '', 'mkdir', message);
    });
    return makeOneFolder(path, mode);
  }
}

/** Makes a new folder that only its owner can enter. Its name starts with `prefix`. */
export async function makeTemporaryFolder(prefix: string, parent?: string): Promise<string> {
  const folder = parent === undefined || parent === '' ? tmpdir() : parent;
  try {
    await requireFolder(folder);
    return await mkdtemp(join(folder, prefix));
  } catch (error) {
    const hint = `Set ${process.platform === 'win32' ? 'TEMP' : 'TMPDIR'} to a folder that you can write to.`;
    throw fileFailure('make a temporary folder in', folder, error, folder === tmpdir() ? hint : undefined);
  }
}
