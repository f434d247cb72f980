import { stat } from 'node:fs/promises';
import { errorCode, Failure, failure, messageOf } from '#shared/problem/failure';

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'it, or its folder, does not exist',
  ENOTDIR: 'a part of its path is not a folder',
  EACCES: 'you do not have permission',
  EPERM: 'you do not have permission',
  EISDIR: 'it is a folder',
  EFBIG: 'a file has reached the largest size that is allowed',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your disk quota is used up',
  EBUSY: 'another program has locked it',
  ELOOP: 'its links lead round in a circle',
};

/** Words an error of the file system for the person who asked. */
export function fileFailure(action: 'read' | 'open' | 'save' | 'write to', path: string, error: unknown): Failure {
  if (error instanceof Failure) return error;
  return failure('failed', `Cannot ${action} ${path}: ${CAUSES[errorCode(error) ?? ''] ?? messageOf(error)}.`, {
    code: 'file',
  });
}

export async function unlessMissing<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export const exists = (path: string): Promise<boolean> =>
  stat(path).then(
    () => true,
    // What cannot be looked at may well be there, and reading it will tell why.
    (error: unknown) => !['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? ''),
  );
