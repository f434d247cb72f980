import { LIMITS } from '../limits';
import { isList, isMap, isSecret, type Value } from './value';

// JSON.parse and JSON.stringify cannot serve here: they round large integers, and reorder keys that look like numbers.

export class JsonError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

const WHITE_SPACE = /[ \t\r\n]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
// eslint-disable-next-line no-control-regex -- JSON forbids exactly these characters in a string
const NEEDS_DECODING = /[\\\u0000-\u001f]/;
const LONE_SURROGATE = /\p{Surrogate}/u;
const WORDS = [
  ['true', true],
  ['false', false],
  ['null', null],
] as const;

class JsonReader {
  private at = 0;

  constructor(private readonly text: string) {}

  document(): Value {
    const value = this.value(0);
    if (this.peek() !== undefined) this.fail('Expected the end of the text');
    return value;
  }

  private value(depth: number): Value {
    if (depth > LIMITS.valueDepth) this.fail(`Values nest deeper than the limit of ${LIMITS.valueDepth} levels`);
    if (this.take('[')) {
      const items: Value[] = [];
      this.members(']', () => items.push(this.value(depth + 1)));
      return items;
    }
    if (this.take('{')) {
      const entries = new Map<string, Value>();
      this.members('}', () => entries.set(this.key(), this.value(depth + 1)));
      return entries;
    }
    return this.peek() === '"' ? this.string() : this.scalar();
  }

  private members(close: string, readMember: () => unknown): void {
    if (this.take(close)) return;
    do readMember();
    while (this.take(','));
    if (!this.take(close)) this.fail(`Expected ',' or '${close}'`);
  }

  private key(): string {
    if (this.peek() !== '"') this.fail('Expected a key in double quotes');
    const key = this.string();
    if (!this.take(':')) this.fail("Expected ':'");
    return key;
  }

  private string(): string {
    let end = this.at;
    do end = this.text.indexOf('"', end + 1);
    while (end > 0 && this.isEscaped(end));
    if (end < 0) this.fail('The string has no closing quote');
    const raw = this.text.slice(this.at + 1, end);
    const content = NEEDS_DECODING.test(raw) ? this.decode(raw) : raw;
    this.at = end + 1;
    return content;
  }

  private isEscaped(position: number): boolean {
    let backslashes = 0;
    while (this.text[position - backslashes - 1] === '\\') backslashes++;
    return backslashes % 2 === 1;
  }

  private decode(raw: string): string {
    let content: string;
    try {
      content = JSON.parse(`"${raw}"`) as string;
    } catch {
      this.fail('The string holds a control character or an unknown escape');
    }
    if (LONE_SURROGATE.test(content)) this.fail('The string holds half of a surrogate pair');
    return content;
  }

  private scalar(): Value {
    const word = WORDS.find(([spelling]) => this.text.startsWith(spelling, this.at));
    if (word) {
      this.at += word[0].length;
      return word[1];
    }
    NUMBER.lastIndex = this.at;
    const [digits, fraction, exponent] = NUMBER.exec(this.text) ?? this.fail('Expected a value');
    const value = (fraction ?? exponent) ? Number(digits) : BigInt(digits);
    if (typeof value === 'number' && !Number.isFinite(value)) this.fail('The number is too large');
    this.at += digits.length;
    return value;
  }

  private peek(): string | undefined {
    if (this.text.charCodeAt(this.at) <= 0x20) {
      WHITE_SPACE.lastIndex = this.at;
      WHITE_SPACE.test(this.text);
      this.at = WHITE_SPACE.lastIndex;
    }
    return this.text[this.at];
  }

  private take(character: string): boolean {
    const found = this.peek() === character;
    if (found) this.at++;
    return found;
  }

  private fail(cause: string): never {
    throw new JsonError(`${cause} at character ${this.at + 1}.`, this.at);
  }
}

/** Reads strict JSON (RFC 8259). Its errors never quote the text, which may hold a secret. */
export const parseJson = (text: string): Value => new JsonReader(text).document();

export function tryParseJson(text: string): Value | undefined {
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof JsonError) return undefined;
    throw error;
  }
}

/** The fewest digits that read back as the same float. A whole one keeps its `.0`. */
export function formatFloat(value: number): string {
  if (Object.is(value, -0)) return '-0.0';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-5 || size >= 1e16)) return value.toExponential().replace('+', '');
  return Number.isInteger(value) ? value.toFixed(1) : String(value);
}

/**
 * Writes JSON: compact, or indented by `indent`. Secrets are redacted, so `reveal` a value that is meant to be sent.
 */
export function formatJson(value: Value, indent = ''): string {
  const colon = indent ? ': ' : ':';
  const write = (item: Value, margin: string): string => {
    if (typeof item === 'string') return JSON.stringify(item);
    if (typeof item === 'number') return formatFloat(item);
    if (isSecret(item)) return JSON.stringify(item.shown);
    if (!isList(item) && !isMap(item)) return String(item);
    const inner = margin + indent;
    const members = isList(item)
      ? item.map((member) => write(member, inner))
      : Array.from(item, ([key, member]) => JSON.stringify(key) + colon + write(member, inner));
    const body = members.length > 0 ? inner + members.join(`,${inner}`) + margin : '';
    return isList(item) ? `[${body}]` : `{${body}}`;
  };
  return write(value, indent ? '\n' : '');
}
