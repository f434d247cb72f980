// The forms in which a program may repeat a secret, and the search for them. No secret becomes a regular expression:
// one for a long secret fails to compile, with an error that quotes the secret.

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A longer secret is a whole file, which nothing puts in a URL or a header. */
const LONGEST_ENCODED = 16_384;
const SHORTEST_ENCODING = 8;
const BASE64_LINES = [/.{1,64}/g, /.{1,76}/g];

const bytesOf = (text: string): number[] => [...new TextEncoder().encode(text)];
const hexOf = (code: number, digits = 2): string => code.toString(16).padStart(digits, '0');
const base64Of = (bytes: readonly number[]): string => btoa(String.fromCharCode(...bytes));

/** The text as JSON, a URL, a shell and an expression escape it. */
export function escapedForms(text: string): string[] {
  const json = JSON.stringify(text).slice(1, -1);
  if (text.length > LONGEST_ENCODED) return [json];
  const percentEncoded = (part: string): string =>
    `%${bytesOf(part)
      .map((byte) => hexOf(byte))
      .join('%')}`;
  return [
    json,
    json.replace(/[^\0-\x7f]/g, (unit) => `\\u${hexOf(unit.charCodeAt(0), 4)}`),
    text.replace(/[^\w.~-]+/g, percentEncoded),
    text.replace(/[^\w@%+=:,./-]/gu, '\\$&'),
    ...["'\\''", `'"'"'`, "''"].map((quote) => text.replaceAll("'", quote)),
  ];
}

/** The text in hexadecimal and in base64: alone, wrapped into lines, and at each offset within a longer text. */
export function encodedForms(text: string): string[] {
  if (text.length > LONGEST_ENCODED) return [];
  const bytes = bytesOf(text);
  const whole = [bytes, [...bytes, 0x0a]].map(base64Of);
  // The characters at both ends also depend on the neighbouring bytes.
  const inner = [0, 1, 2].map((offset) =>
    base64Of([...Array<number>(offset).fill(0), ...bytes]).slice(
      Math.ceil((offset * 4) / 3),
      Math.floor(((offset + bytes.length) * 4) / 3),
    ),
  );
  const lines = whole.flatMap((form) => BASE64_LINES.flatMap((line) => form.match(line) ?? []));
  const base64 = [...whole, ...inner, ...lines];
  const forUrls = base64.map((form) => form.replaceAll('+', '-').replaceAll('/', '_'));
  const hex = bytes.map((byte) => hexOf(byte)).join('');
  return [...base64, ...forUrls, hex].filter((form) => form.length >= SHORTEST_ENCODING);
}

/** Keeps the length, and so every offset. */
export const lowerCase = (text: string): string => text.replaceAll('İ', 'i').toLowerCase();

const HEX_ESCAPE = /%[\da-f]{2}|\\x[\da-f]{2}|\\u[\da-f]{4}/;
const DROPPED = /\\[0-3][0-7]{2}|\\[nrt\\]|&(?:quot|apos|#\w{2,4});|[^!-~]|["'\\+]/;
const ESCAPE_OR_FILLER = new RegExp(`(${HEX_ESCAPE.source})|&(amp|lt|gt);|${DROPPED.source}`, 'g');
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>' };

function decoded(hex: string | undefined, entity: string | undefined): string {
  if (hex === undefined) return ENTITIES[entity ?? ''] ?? '';
  const character = String.fromCharCode(parseInt(hex.replace(/^%|^\\./, ''), 16));
  return DROPPED.test(character) ? '' : character.toLowerCase();
}

/**
 * What is left of a lower-case text however it is quoted: escapes are decoded, and white space, quotes, backslashes and
 * all beyond ASCII are dropped. Each program quotes a little differently, so no list of forms would be complete.
 */
export const unquoted = (text: string): string =>
  text.replace(ESCAPE_OR_FILLER, (_match, hex?: string, entity?: string) => decoded(hex, entity));

export function spansIn(text: string, sought: Iterable<string>): Span[] {
  const spans: Span[] = [];
  for (const part of sought) {
    for (let start = text.indexOf(part); start >= 0; start = text.indexOf(part, start + part.length))
      spans.push({ start, end: start + part.length });
  }
  return spans;
}

/** Searches the `unquoted` text, and gives the spans in the text itself. */
export function quotedSpansIn(text: string, sought: ReadonlySet<string>): Span[] {
  const found = sought.size > 0 ? spansIn(unquoted(text), sought) : [];
  if (found.length === 0) return found;
  const [starts, ends]: [number[], number[]] = [[], []];
  let at = 0;
  const keep = (end: number): void => {
    starts.push(at);
    ends.push((at = end));
  };
  for (const { 0: match, 1: hex, 2: entity, index } of text.matchAll(ESCAPE_OR_FILLER)) {
    while (at < index) keep(at + 1);
    if (decoded(hex, entity) === '') at += match.length;
    else keep(at + match.length);
  }
  while (at < text.length) keep(at + 1);
  return found.map(({ start, end }) => ({ start: starts[start] ?? 0, end: ends[end - 1] ?? text.length }));
}

/** Joins the spans that overlap, and sorts them. */
export function mergeSpans(spans: readonly Span[]): Span[] {
  const merged: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && span.start < last.end) merged[merged.length - 1] = { ...last, end: Math.max(last.end, span.end) };
    else merged.push(span);
  }
  return merged;
}
