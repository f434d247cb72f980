import { ExpressionError } from '../../expression/error';
import type { Diagnostic } from '../../problem/diagnostic';
import { Failure } from '../../problem/failure';

/** Such an error is no fault of the text: a run has a machine, results and parameter values, and we have not. */
export const isNotKnownYet = ({ code }: Pick<Diagnostic, 'code'>): boolean =>
  code === 'unavailable' || code === 'missing-value';

/** The result of an evaluation, or `undefined` when it fails. Its faults are reported by the checks. */
export async function ifKnown<Result>(evaluation: Promise<Result>): Promise<Result | undefined> {
  try {
    return await evaluation;
  } catch (error) {
    if (error instanceof ExpressionError || error instanceof Failure) return undefined;
    throw error;
  }
}
