import { expressionDiagnostic, ExpressionError } from '../expression/error';
import { evaluateValue, type SizeTotal } from '../expression/evaluate';
import type { Scope } from '../expression/scope';
import type { Diagnostic } from '../problem/diagnostic';
import { Failure } from '../problem/failure';
import { describeKind, unwrapSecret, type Value } from '../value/value';
import { errorAt, placeAt, type Origin } from './origin';

/** Adds the origin's position to each diagnostic of the error that has none. */
export function withPosition(error: unknown, origin: Origin): unknown {
  if (error instanceof ExpressionError)
    return new Failure('invalid', [expressionDiagnostic(error, origin.parsed, origin.path)]);
  if (!(error instanceof Failure) || error.diagnostics.every(({ place }) => place)) return error;
  const diagnostics = error.diagnostics.map((cause) => ({ ...cause, place: cause.place ?? placeAt(origin) }));
  return new Failure(error.kind, diagnostics, error.processExitCode);
}

/** Evaluates the value that is written at the origin. Throws a `Failure` that points into the text. */
export async function evaluateAt(origin: Origin, written: Value, scope: Scope, total?: SizeTotal): Promise<Value> {
  try {
    return await evaluateValue(written, scope, total);
  } catch (error) {
    throw withPosition(error, origin);
  }
}

export const wrongKind = (origin: Origin, subject: string, wanted: string, value: Value): Failure =>
  new Failure('invalid', [
    errorAt(origin, 'invalid-value', `${subject} must be ${wanted}, not ${describeKind(value)}.`),
  ]);

export async function integerAt(origin: Origin, written: Value, scope: Scope): Promise<number> {
  const value = unwrapSecret(await evaluateAt(origin, written, scope));
  if (typeof value !== 'bigint') throw wrongKind(origin, `'${String(origin.path.at(-1))}'`, 'an integer', value);
  return Number(value);
}

/** A condition holds only if it evaluates to the boolean `true`. */
export const conditionHolds = async (origin: Origin, written: string | undefined, scope: Scope): Promise<boolean> =>
  written === undefined || unwrapSecret(await evaluateAt(origin, written, scope)) === true;

/** Collects the diagnostics of failed steps, without duplicates, so that later steps can continue. */
export class DiagnosticCollector {
  readonly #byIdentity = new Map<string, Diagnostic>();

  get diagnostics(): Diagnostic[] {
    return [...this.#byIdentity.values()];
  }

  add(...diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      // The iterations of a loop share their text, so report each position only once.
      const { code, message, place } = diagnostic;
      const identity = place ? `${code} ${place.file} ${place.range.start}` : message;
      if (!this.#byIdentity.has(identity)) this.#byIdentity.set(identity, diagnostic);
    }
  }

  /** Returns `undefined` if the step fails. */
  async attempt<Result>(step: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof Failure) || error.kind === 'cancelled') throw error;
      this.add(...error.diagnostics);
      return undefined;
    }
  }
}
