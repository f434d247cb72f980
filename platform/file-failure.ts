import { readlink } from 'node:fs/promises';
import { failure, Failure } from '#shared/problem/failure';
import { causeOfFileError, FileError, isMissing } from '#shared/problem/file-error';

type FileAction = 'read' | 'open' | 'save' | 'write to' | 'remove' | 'make a temporary folder in';

/** Turns a file system error into a `Failure` with a readable message. */
export const fileFailure = (action: FileAction, path: string, error: unknown, hint?: string): Failure =>
  error instanceof Failure
    ? error
    : failure('failed', `Cannot ${action} ${path}: ${causeOfFileError(error)}.`, { code: 'file', hint });

/** Returns a more exact error if `path` seems to be missing because it is a dangling link, and otherwise `error`. */
export async function explainMissing(path: string, error: unknown): Promise<unknown> {
  const target = isMissing(error) ? await readlink(path).catch(() => undefined) : undefined;
  return target === undefined
    ? error
    : new FileError('ENOENT', 'stat', `${path} is a link to ${target}, which does not exist`);
}
