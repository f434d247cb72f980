import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { explainMissing } from '#platform/file-failure';
import { LIMITS } from '#shared/limits';
import { summarize } from '#shared/problem/diagnostic';
import { failure, Failure } from '#shared/problem/failure';
import { causeOfFileError, isMissing } from '#shared/problem/file-error';
import { decodeText } from '#shared/text/encoding';
import { encodingWarnings } from '#shared/text/encoding-warning';
import type { Source } from '#shared/text/source';
import type { Context } from '../context';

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
  return { file, ...decodeText(Buffer.concat(chunks)) };
}

function unreadable(file: string, error: unknown): Failure {
  if (error instanceof Failure) return error;
  return failure('input', `Cannot read '${file}': ${causeOfFileError(error)}.`, {
    code: isMissing(error) ? 'file-not-found' : 'unreadable',
  });
}

/**
 * Reads a file and detects its encoding. Messages use the name as it was given. Throws an `input` failure. Set
 * `regularOnly` for a file that the user did not name, since opening a pipe can block for ever.
 */
export async function readTextFile(
  file: string,
  { cwd }: Pick<Context, 'cwd'>,
  { regularOnly = false } = {},
): Promise<Source> {
  const path = resolve(cwd, file);
  try {
    const stats = await stat(path);
    if (stats.size > LIMITS.documentBytes) throw tooLarge(file);
    if (stats.isFile()) return { file, ...decodeText(await readFile(path)) };
    if (regularOnly) throw failure('input', `'${file}' is not a regular file.`, { code: 'unreadable' });
    return await readTextStream(createReadStream(path), file);
  } catch (error) {
    throw unreadable(file, await explainMissing(path, error));
  }
}

/** Logs a warning if the text looks garbled by its decoding, and returns it. */
export function warnIfGarbled(source: Source, { log }: Pick<Context, 'log'>): Source {
  for (const warning of encodingWarnings(source)) log('warn', summarize(warning));
  return source;
}
