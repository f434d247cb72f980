import type { Instance } from '#shared/document/document';
import { withPosition } from '#shared/document/evaluate-at';
import { placeAt, within } from '#shared/document/origin';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure, errorDiagnostic, Failure } from '#shared/problem/failure';
import type { SchemaProblem } from '#shared/schema/problem';
import { holdsSecret, type ValueMap } from '#shared/value/value';
import { InputFailure } from '../resource/check';

/** Points each problem at the property that has it. */
export const problemsIn = ({ origin }: Instance, problems: readonly SchemaProblem[]): Diagnostic[] =>
  problems.map(({ path, code, message, hint }) => {
    const place = placeAt(within(origin, 'properties', ...path), code === 'unknown-property' ? 'key' : 'value');
    return errorDiagnostic(code, message, { place, hint });
  });

/** Drops source excerpts that may show a secret. Redaction by text search would miss an escaped or numeric one. */
export const withoutSecretExcerpts = (diagnostics: readonly Diagnostic[], desired?: ValueMap): Diagnostic[] =>
  diagnostics.map((cause) =>
    cause.place && desired && holdsSecret(desired)
      ? { ...cause, place: { ...cause.place, excerpt: undefined } }
      : cause,
  );

/** Converts an instance's error into a `Failure` whose diagnostics all have a position in the document. */
export function instanceFailure(error: unknown, instance: Instance, desired?: ValueMap): Failure {
  const { kind, diagnostics, processExitCode } =
    error instanceof InputFailure && error.problems.length > 0
      ? new Failure('failed', problemsIn(instance, error.problems))
      : asFailure(withPosition(asFailure(error), instance.origin));
  return new Failure(kind, withoutSecretExcerpts(diagnostics, desired), processExitCode);
}
