import { argumentError } from './argument-error';

export const codePoints = (text: string): string[] => Array.from(text);

export const utf8Bytes = (text: string): Uint8Array => new TextEncoder().encode(text);

/** A leading byte-order mark is kept. */
export function utf8Text(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw argumentError`decoded bytes that are not UTF-8 text.`;
  }
}
