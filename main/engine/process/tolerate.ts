import { Failure } from '#shared/problem/failure';
import type { Context } from '../context';

/**
 * For a call that the work can go on without, such as one to an extension: its failure becomes a warning that starts
 * with `consequence`, and the result is then `undefined`. A cancellation still stops everything.
 */
export async function tolerate<Result>(
  call: Promise<Result>,
  consequence: string,
  { log }: Pick<Context, 'log'>,
): Promise<Result | undefined> {
  try {
    return await call;
  } catch (error) {
    if (!(error instanceof Failure) || error.kind === 'cancelled') throw error;
    log('warn', `${consequence} ${error.message}`);
    return undefined;
  }
}
