import type { Range } from '../problem/diagnostic';
import { MASK, Secret } from './secret';
import { holdsSecret, isSecret, mapLeaves, mask, reveal, visitLeaves, type Value } from './value';

/** The forms in which a secret's text can come back: as it is, inside a JSON string, and a line at a time. */
function spellings(text: string): string[] {
  const lines = text.split(/\r\n?|\n/).filter((line) => line.trim().length >= 8);
  return [text, JSON.stringify(text).slice(1, -1), ...lines];
}

/** No regular expression will do here: one for a long secret is refused, with an error that quotes it. */
function spansIn(text: string, sought: Iterable<string>): Range[] {
  const spans: Range[] = [];
  for (const part of sought) {
    for (let start = text.indexOf(part); start >= 0; start = text.indexOf(part, start + part.length))
      spans.push({ start, end: start + part.length });
  }
  return spans;
}

/** Remembers the text of every secret of a run, so that it can be struck out wherever it turns up again. */
export class SecretLedger {
  readonly #texts = new Set<string>();

  /** Notes each secret in the value, at any depth. */
  remember(value: Value): void {
    if (!holdsSecret(value)) return;
    visitLeaves(value, (leaf) => {
      if (!isSecret(leaf)) return;
      visitLeaves(reveal(leaf), (text) => {
        if (typeof text !== 'string' || text === '') return;
        for (const spelling of spellings(text)) this.#texts.add(spelling);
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
    const found = spansIn(text, this.#texts);
    if (found.length === 0) return text;
    // Masks are struck out too, so that redacting twice changes nothing.
    const spans = [...found, ...spansIn(text, [MASK])].sort((a, b) => a.start - b.start);
    let [shown, done] = ['', 0];
    for (const { start, end } of spans) {
      if (start >= done) shown += text.slice(done, start) + MASK;
      done = Math.max(done, end);
    }
    return shown + text.slice(done);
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
