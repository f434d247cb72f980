import { errorDiagnostic, Failure } from '#shared/problem/failure';
import type { SchemaProblem } from '#shared/schema/validate';

/** Input that does not fit a resource's schema. There is one diagnostic for each problem, in the same order. */
export class InputFailure extends Failure {
  constructor(
    type: string,
    readonly problems: readonly SchemaProblem[],
  ) {
    super(
      'invalid',
      problems.map(({ code, message, hint }) => errorDiagnostic(code, `${type}: ${message}`, { hint })),
    );
  }
}
