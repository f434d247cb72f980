import { Failure, failure, messageOf } from '#shared/problem/failure';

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

const codeOf = (error: unknown): string => (error instanceof Error && 'code' in error ? String(error.code) : '');

/** Words an error of the file system for the person who asked. */
export function fileFailure(action: 'read' | 'open' | 'save' | 'write to', path: string, error: unknown): Failure {
  if (error instanceof Failure) return error;
  return failure('failed', `Cannot ${action} ${path}: ${CAUSES[codeOf(error)] ?? messageOf(error)}.`, { code: 'file' });
}

export async function unlessMissing<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}
