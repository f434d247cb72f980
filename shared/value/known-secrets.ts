import { REDACTED, Secret } from './secret';
import {
  holdsSecret,
  isSecret,
  mapLeaves,
  redactMarked,
  reveal,
  visitLeaves,
  type Value,
  type ValueMap,
} from './value';

interface Span {
  readonly start: number;
  readonly end: number;
}

/** The forms in which a secret can appear in output: verbatim, escaped as a JSON string, or as single lines. */
function spellings(text: string): string[] {
  const lines = text.split(/\r\n?|\n/).filter((line) => line.trim().length >= 8);
  return [text, JSON.stringify(text).slice(1, -1), ...lines];
}

/** Avoids regular expressions: one for a long secret fails to compile, with an error that quotes the secret. */
function spansIn(text: string, sought: Iterable<string>): Span[] {
  const spans: Span[] = [];
  for (const part of sought) {
    for (let start = text.indexOf(part); start >= 0; start = text.indexOf(part, start + part.length))
      spans.push({ start, end: start + part.length });
  }
  return spans;
}

/** Remembers the text of every secret of a run, so that it can be redacted wherever it appears. */
export class KnownSecrets {
  readonly #texts = new Set<string>();

  /** Records each secret in the value, at any depth. */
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
    return this.#redactText(text) !== text;
  }

  #redactText(text: string): string {
    const found = spansIn(text, this.#texts);
    if (found.length === 0) return text;
    // Earlier placeholders count as spans too, so that redacting twice changes nothing.
    const spans = [...found, ...spansIn(text, [REDACTED])].sort((a, b) => a.start - b.start);
    let [shown, done] = ['', 0];
    for (const { start, end } of spans) {
      if (start >= done) shown += text.slice(done, start) + REDACTED;
      done = Math.max(done, end);
    }
    return shown + text.slice(done);
  }

  /** Marks each string that holds a known secret. Expressions still get its real text. */
  markSecrets(value: Value): Value {
    if (this.#texts.size === 0) return value;
    return mapLeaves(value, (leaf) => {
      if (typeof leaf !== 'string') return leaf;
      const shown = this.#redactText(leaf);
      return shown === leaf ? leaf : new Secret(leaf, shown);
    });
  }

  /** Redacts every secret in a text or value: both `Secret`s, and strings that contain a known secret. */
  redact(text: string): string;
  redact(value: ValueMap): ValueMap;
  redact(value: Value): Value;
  redact(value: Value): Value {
    return redactMarked(this.markSecrets(value));
  }
}
