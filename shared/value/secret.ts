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
/** As in `SSHPASS` and `DB_PASS_PROD`, but not in `bypass` or `first_pass_only`. */
const PASSWORD_OF = /(?:^|_)(?:db|pg|(?:my)?sql|ssh|smtp|ftp|admin|root|user|key|store)_?(?:pass|pwd?)(?:$|[_\d])/i;

/** Puts `_` between the words of a name, and keeps their case. */
export const snakeCase = (name: string): string => name.replace(/(?<=[a-z])(?=[A-Z])|[.-]/g, '_');

/** Whether a name such as `API_TOKEN`, `smtpPass` or `db.pw` says that its value is a secret. */
export const isSecretName = (name: string): boolean =>
  SECRET_WORD.test(name) || [SECRET_LAST_WORD, PASSWORD_OF].some((pattern) => pattern.test(snakeCase(name)));
