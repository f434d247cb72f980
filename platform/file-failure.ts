import { failure, Failure } from '#shared/problem/failure';
import { causeOfFileError } from '#shared/problem/file-error';

type FileAction = 'read' | 'open' | 'save' | 'write to' | 'remove' | 'make a temporary folder in';

/** Turns a file system error into a `Failure` with a readable message. */
export const fileFailure = (action: FileAction, path: string, error: unknown, hint?: string): Failure =>
  error instanceof Failure
    ? error
    : failure('failed', `Cannot ${action} ${path}: ${causeOfFileError(error)}.`, { code: 'file', hint });
