import { isSecretName, REDACTED, Secret } from './secret';
import {
  encodedForms,
  escapedForms,
  lowerCase,
  mergeSpans,
  quotedSpansIn,
  spansIn,
  unquoted,
  type Span,
} from './secret-spellings';
import {
  holdsSecret,
  isList,
  isMap,
  isSecret,
  mapEntries,
  redactMarked,
  reveal,
  visitLeaves,
  type Value,
  type ValueMap,
} from './value';

/** A text that can occur by chance: a very short one, a plain word or a small number. */
const COMMON = /^(?:.{0,5}|\p{Lu}?\p{Ll}{1,12}|\p{Lu}{1,12}|\d{1,7})$/su;
/** A line of a key or a list of tokens, unlike `[database]` or `#!/bin/sh`, which other files have too. */
const RANDOM_LINE = /^(?=.*\d)[^\s=:/#[][^\s=:]{7,}=*$|[A-Za-z\d+/]{32}/;
/** Long enough to be a password or a token, or a telling piece of one. */
const LONG_WORD = /[\w+-]{8,}/g;
const SHORTEST_UNQUOTED = 8;
/** Smaller numbers are mostly lengths and counts that were worked out from a secret. */
const SMALLEST_NUMBER = 1000n;
const CONTEXT_LENGTH = 60;

/** What the text around a secret must look like for a `COMMON` one to count. */
type Rule = (before: string, after: string) => boolean;

const isWholeWord: Rule = (before, after) =>
  !/^[\p{L}\d]/u.test(after) && /(?:^|[^\p{L}\d]|\s-[a-z]|\\[nrt]|%[\da-f]{2})$/iu.test(before);

const isInPath: Rule = (before, after) =>
  !after.startsWith('@') && (/\/[\w.-]*$|[a-z]:\\[\w .\\-]*$/i.test(before) || /^[\w.-]*\//.test(after));

const isAnyWord: Rule = (before, after) => isWholeWord(before, after) && !isInPath(before, after);

/** It follows a name such as `password`, or stands where an address has its password. */
const isLabelled: Rule = (before, after) =>
  isAnyWord(before, after) &&
  ((/[:/]$/.test(before) && after.startsWith('@')) ||
    isSecretName(/([\w.-]+)["']?[ \t]*[=:> \t][ \t]*["']?$/.exec(before)?.[1] ?? ''));

/** As a program's line is quoted: alone, or after a colon. */
const isWholeLine: Rule = (before, after) => /(?:^|\n|: )[ \t]*$/.test(before) && /^[ \t\r]*(?:\n|$)/.test(after);

/**
 * Remembers the text of every secret of a run, so that it can be redacted wherever it appears, and in whatever form.
 *
 * A secret such as `postgres` is also the name of an account and a part of paths. To redact those would garble them and
 * give the secret away. So it counts only as a whole word outside a path, and in data only where it is labelled as one.
 */
export class KnownSecrets {
  readonly #seen = new Set<string>();
  readonly #distinctive = new Set<string>();
  readonly #unquoted = new Set<string>();
  readonly #common = new Set<string>();
  readonly #shortLines = new Set<string>();
  /** The words of the secrets that mix letters and digits, a line each. */
  #randomWords = '';

  /** Records each secret in the value, at any depth. */
  remember(value: Value): void {
    if (!holdsSecret(value)) return;
    visitLeaves(value, (leaf) => {
      if (!isSecret(leaf)) return;
      visitLeaves(reveal(leaf), (content) => {
        if (typeof content === 'string') this.#add(content);
        else if (typeof content === 'bigint' && content >= SMALLEST_NUMBER) this.#add(String(content));
      });
    });
  }

  /** Grows with each new secret. */
  get size(): number {
    return this.#seen.size;
  }

  /** Whether data, such as the text of a file, holds a secret. */
  appearIn(text: string): boolean {
    return this.#spansIn(text, isLabelled).length > 0 || this.#common.has(lowerCase(text.trim()));
  }

  /**
   * Marks each string of some data that holds a known secret. Expressions still get its real text.
   *
   * @param mayBeEcho Whether a string comes from something that was given a secret, and so is searched as a message is.
   */
  markSecrets(value: Value, mayBeEcho?: (text: string) => boolean): Value {
    const mark = (part: Value, name: string): Value => {
      if (isList(part)) return part.map((item) => mark(item, name));
      if (isMap(part)) return mapEntries(part, mark);
      if (typeof part !== 'string') return part;
      // A property that is called just `key` says which entry is meant.
      const isSuspect = mayBeEcho?.(part) === true || (name !== 'key' && isSecretName(name));
      const shown = this.#redactText(part, isSuspect ? isAnyWord : isLabelled);
      return shown === part ? part : new Secret(part, shown);
    };
    return this.size === 0 ? value : mark(value, '');
  }

  /** Redacts a message, or else data: both its `Secret`s, and the strings that contain a known secret. */
  redact(message: string): string;
  redact(value: ValueMap): ValueMap;
  redact(value: Value): Value;
  redact(value: Value): Value {
    return typeof value === 'string' ? this.#redactText(value, isAnyWord) : redactMarked(this.markSecrets(value));
  }

  /** Redacts a text that is data, such as a path, a name or a line of a file. */
  redactData(text: string): string {
    return this.#redactText(text, isLabelled);
  }

  #add(given: string): void {
    const text = given.trim();
    if (text === '' || this.#seen.has(given)) return;
    this.#seen.add(given);
    this.#addForms(text, COMMON.test(text));
    for (const form of [...encodedForms(text), ...(given === text ? [] : encodedForms(given))])
      this.#addDistinctive(form);
    for (const word of lowerCase(text).match(LONG_WORD) ?? []) {
      if (/\d/.test(word) && /[a-z]/.test(word)) this.#randomWords += `${word}\n`;
    }
    const lines = text.split(/[\r\n]+/).map((line) => line.trim());
    for (const line of lines.length > 1 ? lines : []) {
      if (line.length >= 8 || !COMMON.test(line)) this.#addForms(line, !RANDOM_LINE.test(line));
      else if (/[\p{L}\d]/u.test(line)) this.#shortLines.add(lowerCase(line));
    }
  }

  #addForms(text: string, isCommon: boolean): void {
    for (const form of new Set([text, text.toUpperCase(), ...escapedForms(text)])) {
      if (isCommon) this.#common.add(lowerCase(form));
      else this.#addDistinctive(form);
    }
  }

  #addDistinctive(form: string): void {
    const lowered = lowerCase(form);
    const bare = unquoted(lowered);
    this.#distinctive.add(lowered);
    if (bare.length >= SHORTEST_UNQUOTED) this.#unquoted.add(bare);
  }

  #spansIn(text: string, rule: Rule): Span[] {
    if (this.size === 0) return [];
    const lowered = lowerCase(text);
    const where = (sought: ReadonlySet<string>, holds: Rule): Span[] =>
      mergeSpans(spansIn(lowered, sought)).filter(({ start, end }) =>
        holds(text.slice(Math.max(start - CONTEXT_LENGTH, 0), start), text.slice(end, end + CONTEXT_LENGTH)),
      );
    const spans = [
      ...spansIn(lowered, this.#distinctive),
      ...quotedSpansIn(lowered, this.#unquoted),
      ...where(this.#common, rule),
    ];
    if (rule !== isAnyWord) return spans;
    // A message may quote only a piece of a secret, such as its start, or the password of a connection string.
    const pieces = text
      .match(LONG_WORD)
      ?.filter((word) => !COMMON.test(word) && this.#randomWords.includes(lowerCase(word)));
    return [...spans, ...where(new Set(pieces?.map(lowerCase)), isAnyWord), ...where(this.#shortLines, isWholeLine)];
  }

  #redactText(text: string, rule: Rule): string {
    const found = this.#spansIn(text, rule);
    if (found.length === 0) return text;
    let [shown, done] = ['', 0];
    // Earlier placeholders count as spans too, so that redacting twice changes nothing.
    for (const { start, end } of mergeSpans([...found, ...spansIn(text, [REDACTED])])) {
      shown += text.slice(done, start) + REDACTED;
      done = end;
    }
    return shown + text.slice(done);
  }
}
