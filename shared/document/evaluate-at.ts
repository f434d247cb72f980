import { ExpressionError, expressionDiagnostic } from '../expression/error';
import { evaluateValue, type Tally } from '../expression/evaluate';
import type { Scope } from '../expression/scope';
import type { Diagnostic } from '../problem/diagnostic';
import { Failure } from '../problem/failure';
import { describeKind, open, type Value } from '../value/value';
import { errorAt, placeAt, type Origin } from './origin';

/** Gives the origin's place to each cause that has none of its own. */
export function placed(error: unknown, origin: Origin): unknown {
  if (error instanceof ExpressionError)
    return new Failure('invalid', [expressionDiagnostic(error, origin.parsed, origin.path)]);
  if (!(error instanceof Failure) || error.diagnostics.every(({ place }) => place)) return error;
  const diagnostics = error.diagnostics.map((cause) => ({ ...cause, place: cause.place ?? placeAt(origin) }));
  return new Failure(error.kind, diagnostics, error.processExitCode);
}

/** Evaluates the value that is written at the origin. Fails with a `Failure` that points into the text. */
export async function evaluateAt(origin: Origin, written: Value, scope: Scope, tally?: Tally): Promise<Value> {
  try {
    return await evaluateValue(written, scope, tally);
  } catch (error) {
    throw placed(error, origin);
  }
}

export const wrongKind = (origin: Origin, subject: string, wanted: string, value: Value): Failure =>
  new Failure('invalid', [
    errorAt(origin, 'invalid-value', `${subject} must be ${wanted}, not ${describeKind(value)}.`),
  ]);

export async function integerAt(origin: Origin, written: Value, scope: Scope): Promise<number> {
  const value = open(await evaluateAt(origin, written, scope));
  if (typeof value !== 'bigint') throw wrongKind(origin, `'${String(origin.path.at(-1))}'`, 'an integer', value);
  return Number(value);
}

/** Only a boolean true passes a condition. */
export const conditionHolds = async (origin: Origin, written: string | undefined, scope: Scope): Promise<boolean> =>
  written === undefined || open(await evaluateAt(origin, written, scope)) === true;

/** Gathers the causes of failed steps, each once, so that the steps after them can go on. */
export class Findings {
  readonly #byIdentity = new Map<string, Diagnostic>();

  get diagnostics(): Diagnostic[] {
    return [...this.#byIdentity.values()];
  }

  add(...diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      // The members of a loop share their text, so one report for a place is enough.
      const { code, message, place } = diagnostic;
      const identity = place ? `${code} ${place.file} ${place.range.start}` : message;
      if (!this.#byIdentity.has(identity)) this.#byIdentity.set(identity, diagnostic);
    }
  }

  /** Gives `undefined` when the step fails. */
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
