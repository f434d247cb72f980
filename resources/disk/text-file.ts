import { contentOf, planWrite, refuseOtherKind } from '#platform/files/plan-effects';
import { LIMITS } from '#shared/limits';
import { Failure } from '#shared/problem/failure';
import { refusal } from '#shared/problem/refusal';
import type { FileEffect, FileNode } from '#shared/run/change';
import { decodeText, encodeText, type DecodedText, type Encoding } from '#shared/text/encoding';
import {
  decodeKeepingStrayBytes,
  encodeKeepingStrayBytes,
  hasStrayBytes,
  holdsUtf8,
  readableText,
} from '#shared/text/stray-bytes';
import { filesOf, type Host } from '../kit/built-in';
import type { TextFormat } from './text-format';

export interface TextFile extends DecodedText {
  /** UTF-16 that has no byte-order mark. */
  readonly unmarked?: boolean;
}

const BYTE_ORDER_MARK = '\ufeff';
// eslint-disable-next-line no-control-regex -- any bytes decode as Windows-1252, but no text has these characters
const NOT_IN_TEXT = /[\u0000-\u0008\u000e-\u0019]/;

export const sameBytes = (left: Uint8Array, right: Uint8Array): boolean => Buffer.compare(left, right) === 0;

/** Encodes the text as `like` is encoded, unless another encoding is asked for. That converts stray bytes too. */
export function encodeLike(text: string, like: TextFile | undefined, asked?: Encoding): Uint8Array {
  const encoding = asked ?? like?.encoding ?? 'utf-8';
  if (asked === undefined && encoding.startsWith('utf-8')) {
    return encodeKeepingStrayBytes(encoding === 'utf-8' ? text : BYTE_ORDER_MARK + text);
  }
  const bytes = encodeText({ text: readableText(text), encoding });
  return like?.unmarked && encoding === like.encoding ? bytes.subarray(2) : bytes;
}

function decode(bytes: Uint8Array): TextFile {
  const { text, encoding } = decodeText(bytes);
  if (encoding === 'utf-8-bom') return { text: decodeKeepingStrayBytes(bytes).slice(1), encoding };
  if (encoding === 'windows-1252' && holdsUtf8(bytes))
    return { text: decodeKeepingStrayBytes(bytes), encoding: 'utf-8' };
  return encoding.startsWith('utf-16')
    ? { text, encoding, unmarked: bytes[0] === 0 || bytes[1] === 0 }
    : { text, encoding };
}

/** A plan reads one file several times over. Each decoding would hold another copy until the next full collection. */
const decoded = new WeakMap<Uint8Array, WeakRef<TextFile>>();

/**
 * Decodes the bytes as text, but only if encoding that text again gives the same bytes. A file that mixes UTF-8 with
 * another encoding is UTF-8 with stray bytes.
 */
export function asTextFile(bytes: Uint8Array): TextFile | undefined {
  const file = decoded.get(bytes)?.deref() ?? decode(bytes);
  decoded.set(bytes, new WeakRef(file));
  const { text, encoding } = file;
  const isGuessed = encoding === 'windows-1252' || hasStrayBytes(text);
  if (isGuessed ? NOT_IN_TEXT.test(text) : text.includes('\0')) return undefined;
  return !encoding.startsWith('utf-16') || sameBytes(encodeLike(text, file), bytes) ? file : undefined;
}

export async function loadText(
  path: string,
  node: FileNode,
  host: Host,
  limit: number = LIMITS.documentBytes,
): Promise<TextFile> {
  refuseOtherKind(path, node, 'file');
  if (node.size > limit) {
    throw refusal(`'${path}' is larger than ${limit / 2 ** 20} MiB, the limit for a text that is edited.`);
  }
  const file = asTextFile(await filesOf(host).read(node));
  if (!file) throw refusal(`'${path}' is not a text file.`);
  return file;
}

/** A text file in any encoding, or nothing if there is no file. */
export async function readTextFile(path: string, host: Host, limit?: number): Promise<TextFile | undefined> {
  const node = await filesOf(host).stat(path);
  return node && loadText(path, node, host, limit);
}

export const readText = async (path: string, host: Host): Promise<string | undefined> =>
  (await readTextFile(path, host))?.text;

function encodeEdited(path: string, text: string, file: TextFile | undefined): Uint8Array {
  try {
    return encodeLike(text, file);
  } catch (error) {
    if (!(error instanceof Failure) || !file) throw error;
    const line = file.text.slice(0, file.text.search(/[^\0-\x7f]/)).split(/\r\n?|\n/).length;
    throw refusal(
      `Cannot edit '${path}': line ${line} is not UTF-8, so the file is taken for Windows-1252. ${error.message}`,
      "Convert it first, with a DscConsole/File that has 'encoding: utf-8'.",
    );
  }
}

/** The effects that give a text file this text, in its own encoding. */
export async function planText(path: string, text: string, host: Host, format?: TextFormat): Promise<FileEffect[]> {
  const file = await readTextFile(path, host);
  if (text === (file?.text ?? '')) return [];
  const effects = await planWrite(filesOf(host), path, contentOf(encodeEdited(path, text, file)), 'edit');
  return effects.map((effect) => (effect.write ? { ...effect, format: format?.name } : effect));
}
