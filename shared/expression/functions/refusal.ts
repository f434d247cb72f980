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
  /** The names that the first argument could have been, when it is none of them. */
  readonly known?: Iterable<string>;
}

/** Why a function cannot use its arguments. Words and values are kept apart, so that the caller can hide the values. */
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

  /** `message` is the same sentence with the values hidden. */
  get openMessage(): string {
    return String.raw({ raw: this.words }, ...this.values.map(quoteValue));
  }
}

/** A tag for the end of a sentence that starts with the function's name: refusal`cannot divide ${a} by zero.` */
export const refusal = (words: TemplateStringsArray, ...values: Value[]): Refusal => new Refusal(words, values);
