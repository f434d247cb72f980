import type { Place } from './diagnostic';
import { failure, Failure } from './failure';

const CODE = 'later-format';

/**
 * Returns a failure if `found` is a newer format version than `known`. Call it before validating the rest of the data,
 * which would only look damaged.
 */
export function newerFormatFailure(subject: string, found: unknown, known: number | bigint, place?: Place) {
  if (typeof found !== 'bigint' || found <= known) return undefined;
  return failure('input', `${subject} is in version ${found} of its format, and this program reads up to ${known}.`, {
    code: CODE,
    place,
    hint: 'Use a later release of DSC Console.',
  });
}

export const isNewerFormat = (error: unknown): boolean =>
  error instanceof Failure && error.diagnostics[0]?.code === CODE;
