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

const SECRET_WORD = /pass(?:word|wd|phrase)|secret|token|(?:api|access|private|auth|licen[cs]e)[-_]?key/i;
/** These are also parts of harmless words, so they count only as the last word of a name. */
const SECRET_LAST_WORD = /(?:^|_)(?:pass|pwd?|key|pin|pat|auth|credentials?)$/i;

/** Whether a name such as `API_TOKEN`, `smtpPass` or `db.pw` says that its value is a secret. */
export const isSecretName = (name: string): boolean =>
  SECRET_WORD.test(name) || SECRET_LAST_WORD.test(name.replace(/(?<=[a-z])(?=[A-Z])|[.-]/g, '_'));
