import { access, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { sha256Of } from '#platform/digest';
import type { Environment } from '#platform/environment';
import { storageFolders } from '#platform/folders';
import { makeFolder } from '#platform/make-folder';
import { errorCode } from '#shared/problem/failure';

/** A named entry of a file, such as one variable or one setting. */
const entryModel = z.object({ type: z.string(), name: z.string() });
export type FileEntry = z.output<typeof entryModel>;

/** Where in a file its secrets are. */
export type SecretMark = readonly FileEntry[] | 'anywhere';

const markModel = z.object({ version: z.literal(1), entries: z.array(entryModel).min(1) });

export function mergeMarks(...marks: readonly (SecretMark | undefined)[]): SecretMark | undefined {
  if (marks.includes('anywhere')) return 'anywhere';
  const entries = marks.flatMap((mark) => (typeof mark === 'object' ? mark : []));
  const distinct = new Map(entries.map((entry) => [`${entry.type} ${entry.name}`, entry]));
  return distinct.size > 0 ? [...distinct.values()] : undefined;
}

/** A marker that is empty, or that cannot be understood, stands for the whole file. */
async function readMarker(marker: string): Promise<SecretMark | undefined> {
  try {
    return markModel.parse(JSON.parse(await readFile(marker, 'utf8'))).entries;
  } catch (error) {
    return errorCode(error) === 'ENOENT' || !(await exists(marker)) ? undefined : 'anywhere';
  }
}

const exists = (path: string): Promise<boolean> =>
  access(path).then(
    () => true,
    () => false,
  );

/** What a file's hard links have in common, and what it keeps when it is moved. An inode's number is used again. */
export async function identityOf(path: string): Promise<string | undefined> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  return stats?.isFile() ? `inode ${stats.dev} ${stats.ino} ${stats.birthtimeNs}` : undefined;
}

/**
 * The files that some run has written a secret to. A later run may read or edit one without ever being told the secret.
 * A file is marked under its real path, which outlasts an editor's rename, and under its identity.
 */
export class SecretPaths {
  readonly folder: string;

  constructor(env: Environment) {
    this.folder = join(storageFolders(env).state, 'history', 'secret-paths');
  }

  /** Most users never write a secret to a file, and need no look-up for each one. */
  isInUse(): Promise<boolean> {
    return exists(this.folder);
  }

  async has(path: string): Promise<boolean> {
    return (await this.markOf(path)) !== undefined;
  }

  async markOf(path: string): Promise<SecretMark | undefined> {
    if (!(await this.isInUse())) return undefined;
    const keys = [path, await identityOf(path)].filter((key) => key !== undefined);
    return mergeMarks(...(await Promise.all(keys.map((key) => readMarker(this.#markerOf(key))))));
  }

  /** @param key A real path, or an identity. */
  async write(key: string, mark: SecretMark): Promise<void> {
    const marker = this.#markerOf(key);
    const text = mark === 'anywhere' ? '' : JSON.stringify({ version: 1, entries: mark });
    if (text === (await readFile(marker, 'utf8').catch(() => undefined))) return;
    await makeFolder(this.folder, 0o700);
    await writeFile(marker, text, { mode: 0o600, flush: true });
  }

  async remove(key: string): Promise<void> {
    await rm(this.#markerOf(key), { force: true });
  }

  /** One marker for each key needs no lock, and its hashed name does not reveal the path. */
  #markerOf(key: string): string {
    return join(this.folder, sha256Of(key));
  }
}
