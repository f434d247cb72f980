import type { z } from 'zod';
import type { Diagnostic, Place } from '../problem/diagnostic';
import { errorDiagnostic } from '../problem/failure';
import { misspellingDetails } from '../problem/suggest';
import { toValue } from '../value/plain';
import { describeKind, formatPath, type Path } from '../value/value';

/** Finds the position of a part of the value in its text. `ParsedText` implements it. */
export interface Locator {
  placeOf(path: Path, part?: 'key' | 'value'): Place | undefined;
}

export type ReadResult<Model> =
  { readonly ok: true; readonly model: Model } | { readonly ok: false; readonly diagnostics: readonly Diagnostic[] };

const MISSING = 'is required';
const EXPECTED: Partial<Record<string, string>> = {
  array: 'an array',
  bigint: 'an integer',
  int: 'an integer',
  map: 'an object',
  object: 'an object',
  record: 'an object',
};

/** zod can compile a model, which pays only if many values are read with it. */
const USES_BEFORE_COMPILING = 20;
const usesByModel = new WeakMap<z.ZodType, number>();

// zod's final issues do not refer to their schema, so its allowed keys are recorded while the issue is raised.
const allowedKeys = new WeakMap<readonly string[], string[]>();

/** A whole `number` is an integer in ordinary data, but a float such as 1.0 in a value. */
const kindGiven = (input: unknown): string => (Number.isInteger(input) ? 'a number' : describeKind(toValue(input)));

/** Quotes the input only if it looks like a misspelt enum value. Any other value may be a secret. */
const wordGiven = (input: unknown): string =>
  typeof input === 'string' && /^[a-z-]{1,24}$/i.test(input) ? `, not '${input}'` : '';

/** Describes an issue as the end of a sentence whose subject is its path. */
function predicate(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return MISSING;
  switch (issue.code) {
    case 'unrecognized_keys':
      allowedKeys.set(issue.keys, Object.keys((issue.inst as z.ZodObject).shape));
      return undefined;
    case 'invalid_type':
      return `must be ${EXPECTED[issue.expected] ?? `a ${issue.expected}`}, not ${kindGiven(issue.input)}`;
    case 'invalid_value':
      return `must be one of ${issue.values.map((value) => `'${String(value)}'`).join(', ')}${wordGiven(issue.input)}`;
    case 'invalid_union':
      return 'has none of the forms that are allowed here';
    default:
      return undefined;
  }
}

export function unknownKey(key: string, allowed: readonly string[], parent: Path, locator?: Locator): Diagnostic {
  const place = locator?.placeOf([...parent, key], 'key');
  const message = `The key '${key}' is not known${parent.length > 0 ? ` in ${formatPath(parent)}` : ''}.`;
  const hint = `The known keys are: ${allowed.join(', ')}.`;
  return errorDiagnostic('unknown-key', message, { hint, ...misspellingDetails(key, allowed, place) });
}

function describe(issue: z.core.$ZodIssue, base: Path, locator?: Locator): Diagnostic[] {
  const path = [...base, ...issue.path.filter((step) => typeof step !== 'symbol')];
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => unknownKey(key, allowedKeys.get(issue.keys) ?? [], path, locator));
  }
  const subject = path.length > 0 ? `'${formatPath(path)}'` : 'The top level';
  const isSentence = /^\p{Lu}/u.test(issue.message);
  const message = `${subject}${isSentence ? ':' : ''} ${issue.message.replace(/\.$/, '')}.`;
  const code = issue.message === MISSING ? 'missing-key' : 'invalid-value';
  return [errorDiagnostic(code, message, { place: locator?.placeOf(path) })];
}

/**
 * Validates a value against a model, and turns its issues into diagnostics. `base` is the path of the value in the
 * locator's text. A model's own message is either a sentence, or in lower case the end of one: "must be at least 1".
 */
export function readModel<Model>(
  model: z.ZodType<Model>,
  value: unknown,
  locator?: Locator,
  base: Path = [],
): ReadResult<Model> {
  const uses = usesByModel.get(model) ?? 0;
  usesByModel.set(model, uses + 1);
  const result = model.safeParse(value, { error: predicate, jitless: uses < USES_BEFORE_COMPILING });
  if (result.success) return { ok: true, model: result.data };
  const diagnostics = result.error.issues.flatMap((issue) => describe(issue, base, locator));
  // A misspelt key also causes a missing key. The misspelling is the more useful error, so it comes first.
  const rank = ({ code }: Diagnostic): number => (code === 'unknown-key' ? 0 : 1);
  return { ok: false, diagnostics: diagnostics.sort((a, b) => rank(a) - rank(b)) };
}
