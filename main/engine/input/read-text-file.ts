import { close, createReadStream, fstat, open, read } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { LIMITS } from '#shared/limits';
import { Failure, failure, messageOf } from '#shared/problem/failure';
import { decodeText } from '#shared/text/encoding';
import type { Source } from '#shared/text/source';
import type { Context } from '../context';

// Discovery reads hundreds of small files, and these cost a fraction of what the handles of fs/promises do.
const [openFile, inspect, readInto, closeFile] = [promisify(open), promisify(fstat), promisify(read), promisify(close)];

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'does not exist',
  ENOTDIR: 'does not exist',
  EISDIR: 'is a folder, not a file',
  EACCES: 'cannot be read: permission was denied',
  EPERM: 'cannot be read: permission was denied',
};

const tooLarge = (file: string): Failure =>
  failure('input', `'${file}' is larger than the limit of ${LIMITS.documentBytes / 2 ** 20} MiB.`, {
    code: 'too-large',
  });

/** Reads a stream of unknown length, such as stdin, as far as the size limit. `file` is its name in messages. */
export async function readTextStream(stream: AsyncIterable<Uint8Array>, file: string): Promise<Source> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > LIMITS.documentBytes) throw tooLarge(file);
    chunks.push(chunk);
  }
  return { file, text: decodeText(Buffer.concat(chunks)).text };
}

async function readOpenFile(fd: number, file: string): Promise<Source> {
  const stats = await inspect(fd);
  if (stats.size > LIMITS.documentBytes) throw tooLarge(file);
  if (stats.isFile() && stats.size > 0) {
    const { buffer, bytesRead } = await readInto(fd, Buffer.allocUnsafe(stats.size), 0, stats.size, 0);
    if (bytesRead === stats.size) return { file, text: decodeText(buffer).text };
  }
  // Pipes, and the files of /proc and /sys, do not know their size.
  return readTextStream(createReadStream('', { fd, autoClose: false }).iterator({ destroyOnReturn: false }), file);
}

/** Reads a file in any of the encodings that people save in. Messages name it as it was given. Fails with `input`. */
export async function readTextFile(path: string, { cwd }: Pick<Context, 'cwd'>): Promise<Source> {
  try {
    const fd = await openFile(resolve(cwd, path), 'r');
    return await readOpenFile(fd, path).finally(() => closeFile(fd));
  } catch (error) {
    if (error instanceof Failure) throw error;
    const { code = '' } = error as NodeJS.ErrnoException;
    throw failure('input', `'${path}' ${CAUSES[code] ?? `cannot be read: ${messageOf(error)}`}.`, {
      code: code === 'ENOENT' ? 'file-not-found' : 'unreadable',
    });
  }
}
