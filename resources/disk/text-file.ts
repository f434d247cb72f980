import { readFileSync, type Stats } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { LIMITS } from '#shared/limits';
import { decodeText, encodeText, type DecodedText, type Encoding } from '#shared/text/encoding';
import type { Host } from '../kit/built-in';
import { attempt, refusal } from '../kit/refusal';
import { refuseOtherKind } from './occupant';
import { statOf } from './paths';
import { changeFile } from './replace-file';

export interface TextFile extends DecodedText {
  /** UTF-16 that has no byte-order mark. */
  readonly unmarked?: boolean;
}

// eslint-disable-next-line no-control-regex -- any bytes decode as Windows-1252, but no text has these characters
const NOT_IN_TEXT = /[\u0000-\u0008\u000e-\u0019]/;

const SMALL_BYTES = 64 * 1024;

export const sameBytes = (left: Uint8Array, right: Uint8Array): boolean => Buffer.compare(left, right) === 0;

/** Encodes the text as `like` is encoded, unless another encoding is asked for. */
export function encodeLike(text: string, like: TextFile | undefined, asked?: Encoding): Uint8Array {
  const encoding = asked ?? like?.encoding ?? 'utf-8';
  const bytes = encodeText({ text, encoding });
  return like?.unmarked && encoding === like.encoding ? bytes.subarray(2) : bytes;
}

/** The bytes as text, if they are text that would be written back as the very same bytes. */
export function asTextFile(bytes: Uint8Array): TextFile | undefined {
  const { text, encoding } = decodeText(bytes);
  if (encoding === 'windows-1252' ? NOT_IN_TEXT.test(text) : text.includes('\0')) return undefined;
  if (encoding === 'utf-8' || encoding === 'windows-1252') return { text, encoding };
  const file = { text, encoding, unmarked: encoding !== 'utf-8-bom' && (bytes[0] === 0 || bytes[1] === 0) };
  return sameBytes(encodeLike(text, file), bytes) ? file : undefined;
}

/**
 * A small file that has just been looked at is read on the spot: four trips to another thread cost ten times as much.
 * A file of the kernel's may block, and claims to be empty.
 */
export function readBytes(path: string, stats: Stats): Promise<Uint8Array> {
  const isSmall = stats.isFile() && stats.size > 0 && stats.size <= SMALL_BYTES;
  return attempt(`read '${path}'`, async () => (isSmall ? readFileSync(path) : readFile(path)));
}

export async function loadText(path: string, stats: Stats): Promise<TextFile> {
  refuseOtherKind(path, stats, 'file');
  if (stats.size > LIMITS.documentBytes) {
    throw refusal(
      `'${path}' is larger than ${LIMITS.documentBytes / 2 ** 20} MiB, the limit for a text that is edited.`,
    );
  }
  const file = asTextFile(await readBytes(path, stats));
  if (!file) throw refusal(`'${path}' is not a text file.`);
  return file;
}

/** The text of a file in any encoding, or nothing if there is no file. */
export async function readText(path: string): Promise<string | undefined> {
  const stats = await statOf(path);
  return stats && (await loadText(path, stats)).text;
}

/**
 * Rewrites a text file atomically, in its own encoding and with its own permissions. No concurrent edit is lost, since
 * `edit` gets the text as it is under the lock. A missing file is read as empty, and created with `modeIfNew`.
 */
export function editText(path: string, host: Host, edit: (text: string) => string, modeIfNew?: number): Promise<void> {
  return changeFile(path, host, async (held) => {
    const file = held.stats && (await loadText(path, held.stats));
    const text = edit(file?.text ?? '');
    if (text !== (file?.text ?? '')) await held.replace(encodeLike(text, file), file ? {} : { mode: modeIfNew });
  });
}
