import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { sha256Of } from '#platform/digest';
import type { PathState } from '#shared/history/records';
import { decodeText } from '#shared/text/encoding';
import type { KnownSecrets } from '#shared/value/known-secrets';
import type { SecretPaths } from './secret-paths';

type CopyResult = Pick<PathState, 'sha256' | 'notKept'>;

/** The copies that one run keeps of the files that it changes, each named by its hash. None holds a known secret. */
export class FileCopies {
  /** Maps each content hash to the paths that had that content. */
  readonly #copies = new Map<string, string[]>();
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

  has(sha256: string): boolean {
    return this.#copies.has(sha256);
  }

  /** Keeps no copy of a file that is about to get a secret: it may hold the previous, unknown one. */
  async markSecret(path: string): Promise<void> {
    this.#secretPaths.add(path);
    this.#hasNewSecretPaths ||= this.#copies.size > 0;
    await this.earlierSecrets.add(path).catch(this.onError);
  }

  /** Clears the secret mark of a file that was deleted, or rewritten without a secret. */
  async unmarkSecret(path: string): Promise<void> {
    await this.earlierSecrets.remove(path).catch(this.onError);
  }

  async keep(path: string, size: number): Promise<CopyResult> {
    if (this.#secretPaths.has(path) || (await this.earlierSecrets.has(path))) return { notKept: 'secret' };
    if (size > this.#bytesLeft) return { notKept: 'size' };
    const bytes = await readFile(path).catch(() => undefined);
    if (!bytes) return { notKept: 'unreadable' };
    if (this.#holdsSecret(bytes)) return { notKept: 'secret' };
    const sha256 = sha256Of(bytes);
    if (!this.has(sha256) && !(await this.#write(sha256, bytes))) return { notKept: 'unwritable' };
    const paths = this.#copies.get(sha256) ?? [];
    paths.push(path);
    this.#copies.set(sha256, paths);
    return { sha256 };
  }

  /** Removes the copies that have turned out to hold a secret. */
  async dropSecrets(): Promise<void> {
    this.#hasNewSecretPaths = false;
    for (const [sha256, paths] of this.#copies) {
      const copy = join(this.folder, sha256);
      const isMarked = paths.some((path) => this.#secretPaths.has(path));
      if (!isMarked && !this.#holdsSecret(await readFile(copy).catch(() => Buffer.alloc(0)))) continue;
      this.#copies.delete(sha256);
      await rm(copy, { force: true }).catch(this.onError);
    }
  }

  #holdsSecret(bytes: Buffer): boolean {
    if (this.secrets.size === 0) return false;
    return this.secrets.appearIn(bytes.toString()) || this.secrets.appearIn(decodeText(bytes).text);
  }

  async #write(sha256: string, bytes: Uint8Array): Promise<boolean> {
    const copy = join(this.folder, sha256);
    try {
      if (this.#copies.size === 0) await mkdir(this.folder, { recursive: true, mode: 0o700 });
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
