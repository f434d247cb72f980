import { ExpressionError } from '../../expression/error';
import type { Diagnostic } from '../../problem/diagnostic';
import { Failure } from '../../problem/failure';

/** Whether an error only means that the editor lacks what a run has: a machine, results or parameter values. */
export const isNotKnownYet = ({ code }: Pick<Diagnostic, 'code'>): boolean =>
  code === 'unavailable' || code === 'missing-value';

/** The result of an evaluation, or `undefined` if it fails. The checks report the error. */
export async function ifKnown<Result>(evaluation: Promise<Result>): Promise<Result | undefined> {
  try {
    return await evaluation;
  } catch (error) {
    if (error instanceof ExpressionError || error instanceof Failure) return undefined;
    throw error;
  }
}
