import { access, constants, readFile, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { sha256Of } from '#platform/digest';
import { fileFailure } from '#platform/file-failure';
import { saveFile } from '#platform/files/apply-effects';
import type { DocumentFile } from '#shared/ipc/documents';
import { LIMITS } from '#shared/limits';
import { failure } from '#shared/problem/failure';
import { unlessMissing } from '#shared/problem/file-error';
import { decodeText, encodeText, type DecodedText } from '#shared/text/encoding';

export type TextFile = Omit<DocumentFile, 'isExample'>;

async function readBytes(path: string): Promise<Uint8Array> {
  const stats = await stat(path);
  // Reading a pipe or a device might never end.
  if (!stats.isFile()) throw failure('input', `Cannot open ${path}: it is not an ordinary file.`);
  if (stats.size > LIMITS.documentBytes) {
    const limit = `${LIMITS.documentBytes / 2 ** 20} MiB`;
    throw failure('input', `Cannot open ${path}: it is larger than the limit of ${limit} for a document.`);
  }
  return readFile(path);
}

export async function readDocumentFile(path: string): Promise<TextFile> {
  const bytes = await readBytes(path).catch((error: unknown) => {
    throw fileFailure('open', path, error);
  });
  const decoded = decodeText(bytes);
  if (decoded.text.includes('\0')) {
    throw failure('input', `Cannot open ${path}: it is not a text file.`, { hint: 'A configuration is YAML or JSON.' });
  }
  return { path, name: basename(path), ...decoded, version: sha256Of(bytes) };
}

/** A deleted file counts as unchanged, because writing it again overwrites nobody's work. */
export async function hasChangedOnDisk(path: string, version: string | undefined): Promise<boolean> {
  const bytes = await unlessMissing(readBytes(path)).catch((error: unknown) => {
    throw fileFailure('save', path, error);
  });
  return bytes !== undefined && sha256Of(bytes) !== version;
}

async function replaceContent(path: string, bytes: Buffer): Promise<void> {
  // A rename would succeed on a file that is marked read-only.
  await unlessMissing(access(path, constants.W_OK));
  // A folder that has gone is an error, and is not made again.
  await access(dirname(path));
  await saveFile(path, bytes);
}

/** Keeps the file's mode, owner, extended attributes and links. */
export async function writeDocumentFile(path: string, { text, encoding }: DecodedText): Promise<TextFile> {
  const bytes = Buffer.from(encodeText({ text, encoding }));
  await replaceContent(path, bytes).catch((error: unknown) => {
    throw fileFailure('save', path, error);
  });
  return { path, name: basename(path), text, encoding, version: sha256Of(bytes) };
}
