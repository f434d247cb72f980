import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { sha256Of } from '#platform/digest';
import { makeFolder } from '#platform/make-folder';
import type { PathState, Splice } from '#shared/history/records';
import type { FileNode } from '#shared/run/change';
import { decodeText } from '#shared/text/encoding';
import type { KnownSecrets } from '#shared/value/known-secrets';
import { cached } from '#shared/value/once';
import type { SecretPaths } from '../../engine/resource/secret-paths';

type CopyResult = Pick<PathState, 'sha256' | 'notKept'>;

/** What a journal says of the contents that a path has had in this run. */
interface KnownContents {
  /** A revert can make these from the first copy and the edits, or does not need them. */
  readonly hashes: Set<string>;
  readonly inserted: Buffer[];
}

/**
 * The copies that one run keeps of the files that it changes, each named by its hash. A file is copied once, however
 * often the run changes it. No copy holds a known secret.
 */
export class FileCopies {
  /** Maps each content hash to the paths that had that content. */
  readonly #copies = new Map<string, string[]>();
  readonly #contents = new Map<string, KnownContents>();
  readonly #secretPaths = new Set<string>();
  #hasNewSecretPaths = false;
  #bytesLeft: number;

  constructor(
    private readonly folder: string,
    megabytes: number,
    private readonly secrets: KnownSecrets,
    private readonly earlierSecrets: SecretPaths,
    private readonly onError: (error: unknown) => void,
  ) {
    this.#bytesLeft = megabytes * 2 ** 20;
  }

  /** A path has been marked as secret since the last `dropSecrets`. */
  get hasNewSecretPaths(): boolean {
    return this.#hasNewSecretPaths;
  }

  /** Whether the journal must say nothing of the path's content. */
  isSecret(path: string): boolean {
    return this.#secretPaths.has(path);
  }

  /** Keeps no copy of a file that is about to get a secret: it may hold the previous, unknown one. */
  markSecret(path: string): void {
    this.#secretPaths.add(path);
    this.#hasNewSecretPaths ||= this.#contents.has(path);
  }

  async keep(path: string, { content, size, sha256: known }: FileNode): Promise<CopyResult> {
    if (this.isSecret(path) || (await this.earlierSecrets.has(path))) return { notKept: 'secret' };
    if (known !== undefined && this.#contents.get(path)?.hashes.has(known)) return { sha256: known };
    if (size > this.#bytesLeft) return { notKept: 'size' };
    const bytes = 'bytes' in content ? content.bytes : await readFile(path).catch(() => undefined);
    if (!bytes) return { notKept: 'unreadable' };
    if (this.#holdsSecret(bytes)) return { notKept: 'secret' };
    const sha256 = sha256Of(bytes);
    if (!this.#copies.has(sha256) && !(await this.#write(sha256, bytes))) return { notKept: 'unwritable' };
    cached(this.#copies, sha256, () => []).push(path);
    this.#contentsOf(path).hashes.add(sha256);
    return { sha256 };
  }

  /** Notes what a change will leave at the path. Returns false if that is a secret, which the journal must not describe. */
  noteResult(path: string, after: FileNode | undefined, splices: readonly Splice[] = []): boolean {
    if (this.isSecret(path) || (after && 'bytes' in after.content && this.#holdsSecret(after.content.bytes)))
      return false;
    const { hashes, inserted } = this.#contentsOf(path);
    if (after?.sha256 !== undefined) hashes.add(after.sha256);
    inserted.push(...splices.map(({ insert }) => Buffer.from(insert, 'base64')));
    return true;
  }

  /** Finds the paths whose content has turned out to hold a secret, and removes their copies. */
  async dropSecrets(): Promise<void> {
    this.#hasNewSecretPaths = false;
    for (const [path, { inserted }] of this.#contents) {
      if (inserted.some((bytes) => this.#holdsSecret(bytes))) this.#secretPaths.add(path);
    }
    for (const [sha256, paths] of this.#copies) {
      const copy = join(this.folder, sha256);
      const isMarked = paths.some((path) => this.isSecret(path));
      if (!isMarked && !this.#holdsSecret(await readFile(copy).catch(() => Buffer.alloc(0)))) continue;
      for (const path of paths) this.#secretPaths.add(path);
      this.#copies.delete(sha256);
      await rm(copy, { force: true }).catch(this.onError);
    }
  }

  #contentsOf(path: string): KnownContents {
    return cached(this.#contents, path, () => ({ hashes: new Set(), inserted: [] }));
  }

  #holdsSecret(bytes: Uint8Array): boolean {
    if (this.secrets.size === 0) return false;
    return this.secrets.appearIn(Buffer.from(bytes).toString()) || this.secrets.appearIn(decodeText(bytes).text);
  }

  async #write(sha256: string, bytes: Uint8Array): Promise<boolean> {
    const copy = join(this.folder, sha256);
    try {
      if (this.#copies.size === 0) await makeFolder(this.folder, 0o700);
      await writeFile(copy, bytes, { mode: 0o600, flush: true });
      this.#bytesLeft -= bytes.length;
      return true;
    } catch (error) {
      this.onError(error);
      await rm(copy, { force: true }).catch(this.onError);
      return false;
    }
  }
}
