import { createHash } from 'node:crypto';
import { readFile, rm, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { variableOf } from '#platform/environment';
import { fileFailure } from '#platform/file-failure';
import { makeFolder } from '#platform/make-folder';
import type { Command } from '#shared/manifest/command';
import type { ResourceEntry } from '#shared/manifest/entry';
import { formatJson, tryParseJson } from '#shared/value/json';
import { toValue } from '#shared/value/plain';
import { valueAt } from '#shared/value/value';
import type { Context } from '../context';
import { locateExecutable } from '../process/locate';

const FORMAT_VERSION = 1n;

/** Entries expire, because output also depends on things that we cannot track, such as an adapter's modules. */
const MAX_AGE_MS = 24 * 60 * 60 * 1000;

/** The variables that decide where programs and their modules are found. */
const SEARCH_VARIABLES = ['PATH', 'PSModulePath', 'PYTHONPATH', 'DSC_SYSTEM_ROOT'];

/** A slow command that takes no input: an adapter's `list`, or one that prints a schema. */
export interface CacheableCommand {
  /** The resource or adapter whose manifest has the command. */
  readonly owner: ResourceEntry;
  readonly command: Command;
  /** The type that the command is run for. */
  readonly target?: ResourceEntry;
}

/** The cache file for one command. Disk errors are treated as a cache miss. */
export interface CacheFile {
  read(): Promise<string | undefined>;
  write(text: string): Promise<void>;
}

const storeIn = (cacheFolder: string): string => join(cacheFolder, 'discovery');

const hashOf = (data: unknown): string =>
  createHash('sha256')
    .update(formatJson(toValue(data)))
    .digest('hex');

/** Includes ctime because no program can set it back, as installers do with the modification time. */
async function readFileStamp(path: string | undefined): Promise<bigint[] | undefined> {
  const stats = path === undefined ? undefined : await stat(path, { bigint: true }).catch(() => undefined);
  return stats?.isFile() ? [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs] : undefined;
}

async function readFingerprint({ owner, command, target }: CacheableCommand, context: Context): Promise<string> {
  const executable = await locateExecutable(command.executable, owner.directory, context).catch(() => undefined);
  // Where the executable is an interpreter, the program is one of its arguments.
  const scripts = (command.args ?? []).flatMap((item) =>
    typeof item === 'string' ? resolve(owner.directory, item) : [],
  );
  return hashOf([
    [owner.manifestContent, target?.adaptedContent],
    await Promise.all([executable, owner.path, target?.path, ...scripts].map(readFileStamp)),
    SEARCH_VARIABLES.map((name) => variableOf(context.env, name)),
  ]);
}

async function readCacheFile(path: string, fingerprint: string): Promise<string | undefined> {
  const { uid, mtimeMs } = await stat(path);
  // A list names code to run, so root must not trust a file of the user whose HOME sudo has passed on.
  if (uid !== (process.geteuid?.() ?? uid) || Math.abs(Date.now() - mtimeMs) > MAX_AGE_MS) return undefined;
  const stored = tryParseJson(await readFile(path, 'utf8'));
  const [version, madeFrom, text] = ['version', 'fingerprint', 'text'].map((key) => valueAt(stored, [key]));
  return version === FORMAT_VERSION && madeFrom === fingerprint && typeof text === 'string' ? text : undefined;
}

async function writeCacheFile(path: string, fingerprint: string, text: string): Promise<void> {
  await makeFolder(dirname(path), 0o700);
  const stored = formatJson(toValue({ version: FORMAT_VERSION, fingerprint, text }));
  await writeFileAtomic(path, stored, { mode: 0o600, fsync: false });
}

export async function openCacheFile(
  cacheable: CacheableCommand,
  cacheFolder: string,
  context: Context,
): Promise<CacheFile> {
  const { owner, command, target } = cacheable;
  const name = hashOf([owner.path, owner.type, owner.version, command, target?.type, target?.version]);
  const path = join(storeIn(cacheFolder), `${name}.json`);
  const fingerprint = await readFingerprint(cacheable, context);
  return {
    read: () => readCacheFile(path, fingerprint).catch(() => undefined),
    write: (text) =>
      writeCacheFile(path, fingerprint, text).catch((error: unknown) => {
        context.log(
          'debug',
          `The answer of ${owner.type} could not be kept. ${fileFailure('save', path, error).message}`,
        );
      }),
  };
}

export async function clearOutputCache({ cacheFolder }: Context): Promise<void> {
  if (cacheFolder === undefined) return;
  const store = storeIn(cacheFolder);
  await rm(store, { recursive: true, force: true }).catch((error: unknown) => {
    throw fileFailure('remove', store, error);
  });
}
