import { failure } from '../problem/failure';

export const ENCODINGS = ['utf-8', 'utf-8-bom', 'utf-16le', 'utf-16be', 'windows-1252'] as const;
export type Encoding = (typeof ENCODINGS)[number];

export interface DecodedText {
  readonly text: string;
  readonly encoding: Encoding;
}

const BYTE_ORDER_MARKS: readonly [Encoding, readonly number[]][] = [
  ['utf-8-bom', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

// Bytes 0x80 to 0x9F, where Windows-1252 differs from Latin-1. Some Node versions decode Windows-1252 as Latin-1.
const WINDOWS_1252_EXTRAS = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

const STRICT_UTF_8 = new TextDecoder('utf-8', { fatal: true });

const LATIN_1 = new TextDecoder('latin1');

export const decodeWindows1252 = (bytes: Uint8Array): string =>
  LATIN_1.decode(bytes).replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252_EXTRAS.charAt(control.charCodeAt(0) - 0x80));

function encodeWindows1252(text: string): Uint8Array {
  return new Uint8Array(text.length).map((_, index) => {
    const code = text.charCodeAt(index);
    if (code < 0x80 || (code >= 0xa0 && code <= 0xff)) return code;
    const character = String.fromCodePoint(text.codePointAt(index) ?? code);
    const extra = WINDOWS_1252_EXTRAS.indexOf(character);
    if (extra >= 0) return 0x80 + extra;
    throw failure('invalid', `Windows-1252 cannot hold the character '${character}'.`, { hint: 'Use UTF-8.' });
  });
}

function encodeUtf16(text: string, littleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), littleEndian);
  return new Uint8Array(view.buffer);
}

/**
 * Detects UTF-16 without a byte-order mark: the first two characters are nearly always ASCII, and so have zero bytes.
 */
function unmarkedUtf16([a, b, c, d]: Uint8Array): Encoding | undefined {
  if (a && b === 0 && c && d === 0) return 'utf-16le';
  return a === 0 && b && c === 0 && d ? 'utf-16be' : undefined;
}

/** A byte-order mark decides. Without one, valid UTF-8 is UTF-8 and anything else is Windows-1252. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte))?.[0];
  const encoding = marked ?? unmarkedUtf16(bytes);
  if (encoding) return { encoding, text: new TextDecoder(encoding.replace('-bom', '')).decode(bytes) };
  try {
    return { encoding: 'utf-8', text: STRICT_UTF_8.decode(bytes) };
  } catch {
    return { encoding: 'windows-1252', text: decodeWindows1252(bytes) };
  }
}

export function encodeText({ text, encoding }: DecodedText): Uint8Array {
  if (encoding === 'windows-1252') return encodeWindows1252(text);
  if (encoding === 'utf-8') return new TextEncoder().encode(text);
  const marked = `\ufeff${text}`;
  return encoding === 'utf-8-bom' ? new TextEncoder().encode(marked) : encodeUtf16(marked, encoding === 'utf-16le');
}
