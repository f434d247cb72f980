import { MASK, Secret } from './secret';
import { isSecret, mapLeaves, mask, reveal, visitLeaves, type Value } from './value';

const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** The forms in which a secret's text can come back: as it is, inside a JSON string, and a line at a time. */
function spellings(text: string): string[] {
  const lines = text.split(/\r\n?|\n/).filter((line) => line.trim().length >= 8);
  return [text, JSON.stringify(text).slice(1, -1), ...lines];
}

/** Remembers the text of every secret of a run, so that it can be struck out wherever it turns up again. */
export class SecretLedger {
  readonly #texts = new Set<string>();
  #pattern: RegExp | undefined;

  /** Notes each secret in the value, at any depth. */
  remember(value: Value): void {
    visitLeaves(value, (leaf) => {
      if (!isSecret(leaf)) return;
      visitLeaves(reveal(leaf), (text) => {
        if (typeof text !== 'string' || text === '') return;
        const known = this.#texts.size;
        for (const spelling of spellings(text)) this.#texts.add(spelling);
        if (this.#texts.size > known) this.#pattern = undefined;
      });
    });
  }

  /** Grows with each new secret. */
  get size(): number {
    return this.#texts.size;
  }

  appearIn(text: string): boolean {
    return this.redact(text) !== text;
  }

  redact(text: string): string {
    if (this.#texts.size === 0) return text;
    // The mask is among the alternatives so that redacting twice changes nothing. The longest match must win.
    this.#pattern ??= new RegExp(
      [MASK, ...this.#texts]
        .sort((a, b) => b.length - a.length)
        .map(escapePattern)
        .join('|'),
      'g',
    );
    return text.replace(this.#pattern, MASK);
  }

  /** Makes a secret of each string that holds a known one. Expressions still get its real text. */
  protect(value: Value): Value {
    if (this.#texts.size === 0) return value;
    return mapLeaves(value, (leaf) => {
      if (typeof leaf !== 'string') return leaf;
      const shown = this.redact(leaf);
      return shown === leaf ? leaf : new Secret(leaf, shown);
    });
  }

  /** The value with no trace of a secret, fit to leave the engine. */
  scrub(value: Value): Value {
    return mask(this.protect(value));
  }
}
