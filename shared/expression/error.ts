import type { Diagnostic, Range } from '../problem/diagnostic';
import { errorDiagnostic } from '../problem/failure';
import type { ParsedText } from '../text/parse';
import type { Path } from '../value/value';

export type ExpressionErrorCode =
  | 'expression-syntax'
  | 'unknown-function'
  | 'unknown-parameter'
  | 'unknown-variable'
  | 'unknown-member'
  /** A parameter that is declared, but has neither a supplied value nor a default. */
  | 'missing-value'
  | 'argument-count'
  | 'argument-type'
  | 'argument-value'
  /** A function that is not allowed in this part of the document. */
  | 'misplaced-function'
  /** The scope lacks the machine, the results or the loop. To the editor this means "not known yet". */
  | 'unavailable'
  | 'limit';

interface Details {
  readonly hint?: string;
  /** The spelling that was probably meant, to replace `range`. */
  readonly replacement?: string;
  readonly path?: Path;
}

/** A string that cannot be parsed or evaluated. Neither its message nor its hint ever shows a secret. */
export class ExpressionError extends Error {
  readonly hint?: string;
  readonly replacement?: string;
  /** The path of the string within the value that was given to `evaluateValue`. */
  readonly path: Path;

  /** @param range The part of the string that caused the error. */
  constructor(
    readonly code: ExpressionErrorCode,
    message: string,
    readonly range: Range,
    { hint, replacement, path = [] }: Details = {},
  ) {
    super(message);
    this.hint = hint;
    this.replacement = replacement;
    this.path = path;
  }

  at(path: Path): ExpressionError {
    const { code, message, range, hint, replacement } = this;
    return new ExpressionError(code, message, range, { hint, replacement, path });
  }
}

/** The "Did you mean" hint, plus a replacement if the error's range holds the name literally. */
export function suggestionDetails(nearest: string | undefined, isWrittenOut: boolean): Details {
  if (nearest === undefined) return {};
  // Other characters would need escapes that depend on how the string is quoted.
  const isSafe = isWrittenOut && /^[\w.-]+$/.test(nearest);
  return { hint: `Did you mean '${nearest}'?`, replacement: isSafe ? nearest : undefined };
}

/** @param basePath The path of the evaluated value in the text. */
export function expressionDiagnostic(error: ExpressionError, parsed: ParsedText, basePath: Path): Diagnostic {
  const { code, message, hint, replacement: text } = error;
  const place = parsed.placeOf([...basePath, ...error.path], error.range);
  const fix = text === undefined ? undefined : { title: `Change to '${text}'`, edits: [{ range: place.range, text }] };
  return errorDiagnostic(code, message, { place, hint, fix });
}
