import { formatJson } from '../../value/json';
import { REDACTED } from '../../value/secret';
import type { Value } from '../../value/value';
import type { ExpressionErrorCode } from '../error';

const MAX_QUOTE_LENGTH = 120;

export function quoteValue(value: Value): string {
  const text = typeof value === 'string' ? value : formatJson(value);
  const short = text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH)}…` : text;
  return typeof value === 'string' ? `'${short}'` : short;
}

interface Details {
  readonly code?: ExpressionErrorCode;
  readonly hint?: string;
  /** The valid names, if the first argument is an unknown name. Used for a suggestion. */
  readonly known?: Iterable<string>;
}

/** Why a function cannot use its arguments. Text and values are stored apart, so that secret values can be redacted. */
export class ArgumentError extends Error {
  constructor(
    private readonly parts: readonly string[],
    private readonly values: readonly Value[] = [],
    readonly details: Details = {},
  ) {
    super(parts.join(REDACTED));
  }

  with(details: Details): ArgumentError {
    return new ArgumentError(this.parts, this.values, details);
  }

  /** The message with its values. In `message` they are redacted. */
  get unredactedMessage(): string {
    return String.raw({ raw: this.parts }, ...this.values.map(quoteValue));
  }
}

/** A template tag. The function's name is put before the text: argumentError`cannot divide ${a} by zero.` */
export const argumentError = (parts: TemplateStringsArray, ...values: Value[]): ArgumentError =>
  new ArgumentError(parts, values);
