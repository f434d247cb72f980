import { Failure } from '#shared/problem/failure';
import type { Context } from '../context';

/**
 * For optional work, such as a call of an extension. A failure is logged as a warning that starts with `consequence`,
 * and the result is then `undefined`. A cancellation is rethrown.
 */
export async function warnOnFailure<Result>(
  work: Promise<Result>,
  consequence: string,
  { log }: Pick<Context, 'log'>,
): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof Failure) || error.kind === 'cancelled') throw error;
    log('warn', `${consequence} ${error.message}`);
    return undefined;
  }
}
