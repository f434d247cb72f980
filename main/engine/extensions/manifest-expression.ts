import { ExpressionError } from '#shared/expression/error';
import type { Scope } from '#shared/expression/scope';
import type { Place } from '#shared/problem/diagnostic';
import { failure } from '#shared/problem/failure';
import { reveal, type OpenValue } from '#shared/value/value';

/** Evaluates the expression under a manifest's `key`. Few manifests have one, so the evaluator is loaded on demand. */
export async function evaluateManifestExpression(
  key: string,
  text: string,
  scope: Scope,
  placeOf?: () => Place | undefined,
): Promise<OpenValue> {
  const { evaluateText } = await import('#shared/expression/evaluate');
  try {
    return reveal(await evaluateText(text, scope));
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    const { code, message, hint } = error;
    throw failure('invalid', `'${key}' cannot be evaluated. ${message}`, { code, hint, place: placeOf?.() });
  }
}
