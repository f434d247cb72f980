import { formatJson } from '../../value/json';
import { REDACTED } from '../../value/secret';
import type { Value } from '../../value/value';
import type { ExpressionErrorCode } from '../error';

const LONGEST_QUOTE = 120;

export function quoteValue(value: Value): string {
  const text = typeof value === 'string' ? value : formatJson(value);
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return typeof value === 'string' ? `'${short}'` : short;
}

interface Details {
  readonly code?: ExpressionErrorCode;
  readonly hint?: string;
  /** The valid names, if the first argument is an unknown name. Used for a suggestion. */
  readonly known?: Iterable<string>;
}

/** Why a function cannot use its arguments. Text and values are stored apart, so that secret values can be redacted. */
export class Refusal extends Error {
  constructor(
    private readonly words: readonly string[],
    private readonly values: readonly Value[] = [],
    readonly details: Details = {},
  ) {
    super(words.join(REDACTED));
  }

  with(details: Details): Refusal {
    return new Refusal(this.words, this.values, details);
  }

  /** The message with its values. In `message` they are redacted. */
  get openMessage(): string {
    return String.raw({ raw: this.words }, ...this.values.map(quoteValue));
  }
}

/** A template tag. The function's name is put before the text: argumentError`cannot divide ${a} by zero.` */
export const refusal = (words: TemplateStringsArray, ...values: Value[]): Refusal => new Refusal(words, values);
