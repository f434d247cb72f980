import { failure, Failure } from '#shared/problem/failure';
import { causeOfFileError } from '#shared/problem/file-error';

/** Turns a file system error into a `Failure` with a readable message. */
export const fileFailure = (action: 'read' | 'open' | 'save' | 'write to', path: string, error: unknown): Failure =>
  error instanceof Failure
    ? error
    : failure('failed', `Cannot ${action} ${path}: ${causeOfFileError(error)}.`, { code: 'file' });
