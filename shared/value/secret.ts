import type { OpenValue } from './value';

/** The placeholder that is shown instead of a secret. */
export const REDACTED = '<secureValue>';

/**
 * A value that must never be shown. Its content is a private field, so logging, serialising or cloning a secret by
 * mistake gives nothing away.
 */
export class Secret {
  readonly #content: OpenValue;

  /**
   * @param shown Text to show in place of the content, for a string of which only a part is secret.
   */
  constructor(
    content: OpenValue,
    readonly shown: string = REDACTED,
  ) {
    this.#content = content;
  }

  reveal(): OpenValue {
    return this.#content;
  }

  toString(): string {
    return this.shown;
  }

  toJSON(): string {
    return this.shown;
  }
}
