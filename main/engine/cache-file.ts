// What discovery keeps from one run to the next.
import { createHash } from 'node:crypto';
import { readFile, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { fileFailure } from '#platform/file-failure';
import { makeFolder } from '#platform/make-folder';
import { formatJson, tryParseJson } from '#shared/value/json';
import { toValue } from '#shared/value/plain';
import { valueAt } from '#shared/value/value';
import type { Context } from './context';

const FORMAT_VERSION = 1n;

/** For an answer that also depends on things that we cannot track, such as an outside adapter's modules. */
export const A_DAY_MS = 24 * 60 * 60 * 1000;

/** Disk errors are treated as a cache miss. */
export interface CacheFile {
  read(): Promise<string | undefined>;
  write(text: string): Promise<void>;
}

interface CacheKey {
  /** Which question the file answers. */
  readonly subject: unknown;
  /** All that the answer depends on. */
  readonly inputs: unknown;
  readonly maxAgeMs?: number;
}

const storeIn = (cacheFolder: string): string => join(cacheFolder, 'discovery');

const hashOf = (data: unknown): string =>
  createHash('sha256')
    .update(formatJson(toValue(data)))
    .digest('hex');

/** Changes whenever the file or folder does. It has ctime, which no program can set back as installers do mtime. */
export async function readStamp(path: string): Promise<string> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  return stats ? [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join(' ') : 'missing';
}

async function readCacheFile(path: string, fingerprint: string, maxAgeMs: number): Promise<string | undefined> {
  const { uid, mtimeMs } = await stat(path);
  // A list names code to run, so root must not trust a file of the user whose HOME sudo has passed on.
  if (uid !== (process.geteuid?.() ?? uid) || Math.abs(Date.now() - mtimeMs) > maxAgeMs) return undefined;
  const stored = tryParseJson(await readFile(path, 'utf8'));
  const [version, madeFrom, text] = ['version', 'fingerprint', 'text'].map((key) => valueAt(stored, [key]));
  return version === FORMAT_VERSION && madeFrom === fingerprint && typeof text === 'string' ? text : undefined;
}

async function writeCacheFile(path: string, fingerprint: string, text: string): Promise<void> {
  await makeFolder(dirname(path), 0o700);
  const stored = formatJson(toValue({ version: FORMAT_VERSION, fingerprint, text }));
  await writeFileAtomic(path, stored, { mode: 0o600, fsync: false });
}

/** Gives nothing if the context keeps no cache. */
export function openCacheFile(
  { subject, inputs, maxAgeMs = Infinity }: CacheKey,
  { cacheFolder, log }: Context,
): CacheFile | undefined {
  if (cacheFolder === undefined) return undefined;
  const [path, fingerprint] = [join(storeIn(cacheFolder), `${hashOf(subject)}.json`), hashOf(inputs)];
  return {
    read: () => readCacheFile(path, fingerprint, maxAgeMs).catch(() => undefined),
    write: (text) =>
      writeCacheFile(path, fingerprint, text).catch((error: unknown) => {
        log('debug', `An answer could not be kept for the next run. ${fileFailure('save', path, error).message}`);
      }),
  };
}

export async function clearCacheFiles({ cacheFolder }: Context): Promise<void> {
  if (cacheFolder === undefined) return;
  const store = storeIn(cacheFolder);
  await rm(store, { recursive: true, force: true }).catch((error: unknown) => {
    throw fileFailure('remove', store, error);
  });
}
