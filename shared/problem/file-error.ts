import { errorCode, messageOf } from './failure';

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'it, or its folder, does not exist',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EISDIR: 'it is a folder',
  ENOTEMPTY: 'it is not empty',
  EACCES: 'permission is denied',
  EPERM: 'the operation is not permitted',
  EIO: 'the disk reported an input or output error',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than is allowed',
  EBUSY: 'it is in use or is a mount point',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  EMFILE: 'this program has too many files open',
  ENFILE: 'the system has too many files open',
  ESTALE: 'its network share has changed or is gone',
  ETXTBSY: 'it is a program that is running',
};

/** An error of the file system whose message gives a more exact cause than its code does. */
export class FileError extends Error {
  constructor(
    readonly code: string,
    readonly syscall: string,
    cause: string,
  ) {
    super(cause);
  }
}

/** An error of the file system, in words that can follow "Cannot read PATH:". */
export const causeOfFileError = (error: unknown): string =>
  error instanceof FileError ? error.message : (CAUSES[errorCode(error) ?? ''] ?? messageOf(error));

/** ENOTDIR counts too: a path that leads through a file does not exist. */
export const isMissing = (error: unknown): boolean => ['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '');

/** The result of a file operation, or nothing if there is no such file. */
export async function unlessMissing<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}
