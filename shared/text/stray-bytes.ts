// UTF-8 with a few bytes of another encoding in it. Each such byte is decoded as a lone surrogate, U+DC80 to U+DCFF,
// as Python's `surrogateescape` does. No valid text has those, so the text encodes back to exactly the same bytes.
import { decodeWindows1252 } from './encoding';

const ESCAPE_BASE = 0xdc00;
// With the `u` flag, half of a surrogate pair does not match.
const STRAY_BYTE = /([\udc80-\udcff])/u;
const STRAY_BYTES = new RegExp(STRAY_BYTE, 'gu');
const UTF_8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** The length of the valid UTF-8 sequence at a byte above 0x7F, or 0. The ranges are those of RFC 3629. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const [lead = 0, second = 0] = [bytes[at], bytes[at + 1]];
  const length = lead < 0xc2 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf5 ? 4 : 0;
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (second < lowest || second > highest) return 0;
  for (let next = 2; next < length; next++) if (((bytes[at + next] ?? 0) & 0xc0) !== 0x80) return 0;
  return length;
}

/** Whether any character beyond ASCII is written in UTF-8. */
export const holdsUtf8 = (bytes: Uint8Array): boolean =>
  bytes.some((byte, at) => byte > 0x7f && sequenceLength(bytes, at) > 0);

export function decodeKeepingStrayBytes(bytes: Uint8Array): string {
  const parts: string[] = [];
  let start = 0;
  for (let at = 0; at < bytes.length;) {
    const byte = bytes[at] ?? 0;
    const length = byte < 0x80 ? 1 : sequenceLength(bytes, at);
    if (length === 0) {
      parts.push(UTF_8.decode(bytes.subarray(start, at)), String.fromCharCode(ESCAPE_BASE + byte));
      start = at + 1;
    }
    at += length || 1;
  }
  return parts.join('') + UTF_8.decode(bytes.subarray(start));
}

export const hasStrayBytes = (text: string): boolean => STRAY_BYTE.test(text);

const byteOf = (escape: string): Uint8Array => Uint8Array.of(escape.charCodeAt(0) - ESCAPE_BASE);

export function encodeKeepingStrayBytes(text: string): Uint8Array {
  const encoder = new TextEncoder();
  if (!hasStrayBytes(text)) return encoder.encode(text);
  const parts = text.split(STRAY_BYTE).map((part, index) => (index % 2 === 1 ? byteOf(part) : encoder.encode(part)));
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** The text with each stray byte read as Windows-1252. For comparing and showing, never for writing back. */
export const readableText = (text: string): string =>
  text.replace(STRAY_BYTES, (escape) => decodeWindows1252(byteOf(escape)));
