import type { Place } from './diagnostic';
import { Failure, failure } from './failure';

const CODE = 'later-format';

/**
 * The refusal of what a later release has stored, if `found` says that one has. Ask before looking at the rest, which
 * would only seem damaged.
 */
export function laterFormat(subject: string, found: unknown, known: number | bigint, place?: Place) {
  if (typeof found !== 'bigint' || found <= known) return undefined;
  return failure('input', `${subject} is in version ${found} of its format, and this program reads up to ${known}.`, {
    code: CODE,
    place,
    hint: 'Use a later release of DSC Console.',
  });
}

export const isLaterFormat = (error: unknown): boolean =>
  error instanceof Failure && error.diagnostics[0]?.code === CODE;
