import { errorCode, failure, type Failure } from '#shared/problem/failure';

/** A change that is not made, with the cause and what to do about it. */
export const refusal = (message: string, hint?: string): Failure =>
  failure('failed', message, { code: 'refused', hint });

const ELEVATE = 'If the run is not elevated, run it as root or an administrator.';
const CAUSES: Partial<Record<string, readonly [cause: string, hint?: string]>> = {
  EACCES: ['permission is denied', ELEVATE],
  EPERM: ['the operation is not permitted', ELEVATE],
  EROFS: ['the disk is read-only'],
  ENOSPC: ['the disk is full'],
  EDQUOT: ['the disk quota is used up'],
  EFBIG: ['the file would be larger than is allowed'],
  ENOENT: ['it does not exist'],
  EISDIR: ['it is a directory'],
  ENOTDIR: ['a part of the path is a file, not a directory'],
  ENOTEMPTY: ['the directory is not empty'],
  EBUSY: ['it is in use or is a mount point'],
  ELOOP: ['its symbolic links form a loop'],
  ENAMETOOLONG: ['the name is too long'],
};

/** Does the work, and turns an error of the operating system into "Cannot `action`: cause." */
export async function attempt<Result>(action: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    const [cause, hint] = CAUSES[errorCode(error) ?? ''] ?? [error.message];
    throw failure('failed', `Cannot ${action}: ${cause}.`, { code: hint === ELEVATE ? 'denied' : 'refused', hint });
  }
}
