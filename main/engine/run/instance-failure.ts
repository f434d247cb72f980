import type { Instance } from '#shared/document/document';
import { placed } from '#shared/document/evaluate-at';
import { placeAt, within } from '#shared/document/origin';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure, errorDiagnostic, Failure } from '#shared/problem/failure';
import type { SchemaProblem } from '#shared/schema/problem';
import { InputFailure } from '../resource/input-failure';

/** Points each problem at the property that has it. */
export const problemsIn = ({ origin }: Instance, problems: readonly SchemaProblem[]): Diagnostic[] =>
  problems.map(({ path, code, message, hint }) => {
    const place = placeAt(within(origin, 'properties', ...path), code === 'unknown-property' ? 'key' : 'value');
    return errorDiagnostic(code, message, { place, hint });
  });

/** Whatever went wrong in an instance's turn, as a failure whose every cause points into the document. */
export function instanceFailure(error: unknown, instance: Instance): Failure {
  if (error instanceof InputFailure && error.problems.length > 0)
    return new Failure('failed', problemsIn(instance, error.problems));
  return asFailure(placed(asFailure(error), instance.origin));
}
