import type { Origin } from '../../document/origin';
import { doubleQuotes } from '../../expression/tokens';
import { formatJson } from '../../value/json';

/** The character that the string at the origin is quoted with, if any. */
function quoteOf({ parsed, path }: Origin): '"' | "'" | undefined {
  const first = parsed.source.text.charAt(parsed.rangeOf(path).start);
  return first === '"' || first === "'" ? first : undefined;
}

/** Escapes text for insertion into the string at the origin. */
export function escapedFor(origin: Origin, text: string): string {
  const quote = quoteOf(origin);
  if (quote === '"') return formatJson(text).slice(1, -1);
  return quote === "'" ? doubleQuotes(text) : text;
}
