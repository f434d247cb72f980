import { contentOf, planWrite, refuseOtherKind } from '#platform/files/plan-effects';
import { LIMITS } from '#shared/limits';
import { refusal } from '#shared/problem/refusal';
import type { FileEffect, FileNode, Permissions } from '#shared/run/change';
import { decodeText, encodeText, type DecodedText, type Encoding } from '#shared/text/encoding';
import { filesOf, type Host } from '../kit/built-in';

export interface TextFile extends DecodedText {
  /** UTF-16 that has no byte-order mark. */
  readonly unmarked?: boolean;
}

// eslint-disable-next-line no-control-regex -- any bytes decode as Windows-1252, but no text has these characters
const NOT_IN_TEXT = /[\u0000-\u0008\u000e-\u0019]/;

export const sameBytes = (left: Uint8Array, right: Uint8Array): boolean => Buffer.compare(left, right) === 0;

/** Encodes the text as `like` is encoded, unless another encoding is asked for. */
export function encodeLike(text: string, like: TextFile | undefined, asked?: Encoding): Uint8Array {
  const encoding = asked ?? like?.encoding ?? 'utf-8';
  const bytes = encodeText({ text, encoding });
  return like?.unmarked && encoding === like.encoding ? bytes.subarray(2) : bytes;
}

/** Decodes the bytes as text, but only if encoding that text again gives the same bytes. */
export function asTextFile(bytes: Uint8Array): TextFile | undefined {
  const { text, encoding } = decodeText(bytes);
  if (encoding === 'windows-1252' ? NOT_IN_TEXT.test(text) : text.includes('\0')) return undefined;
  if (encoding === 'utf-8' || encoding === 'windows-1252') return { text, encoding };
  const file = { text, encoding, unmarked: encoding !== 'utf-8-bom' && (bytes[0] === 0 || bytes[1] === 0) };
  return sameBytes(encodeLike(text, file), bytes) ? file : undefined;
}

export async function loadText(path: string, node: FileNode, host: Host): Promise<TextFile> {
  refuseOtherKind(path, node, 'file');
  if (node.size > LIMITS.documentBytes) {
    throw refusal(
      `'${path}' is larger than ${LIMITS.documentBytes / 2 ** 20} MiB, the limit for a text that is edited.`,
    );
  }
  const file = asTextFile(await filesOf(host).read(node));
  if (!file) throw refusal(`'${path}' is not a text file.`);
  return file;
}

async function readTextFile(path: string, host: Host): Promise<TextFile | undefined> {
  const node = await filesOf(host).stat(path);
  return node && loadText(path, node, host);
}

/** The text of a file in any encoding, or nothing if there is no file. */
export const readText = async (path: string, host: Host): Promise<string | undefined> =>
  (await readTextFile(path, host))?.text;

/** The effects that give a text file this text, in its own encoding and with its own permissions. */
export async function planText(path: string, text: string, host: Host, ifNew: Permissions = {}): Promise<FileEffect[]> {
  const file = await readTextFile(path, host);
  if (text === (file?.text ?? '')) return [];
  return planWrite(filesOf(host), path, contentOf(encodeLike(text, file)), 'edit', file ? {} : ifNew);
}
