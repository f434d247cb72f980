import { access, mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { sha256Of } from '#platform/digest';

/** The files that some run has written a secret to. A later run may edit one without ever being told the secret. */
export class SecretPaths {
  constructor(private readonly folder: string) {}

  async has(path: string): Promise<boolean> {
    return access(this.#markOf(path)).then(
      () => true,
      () => false,
    );
  }

  async add(path: string): Promise<void> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await writeFile(this.#markOf(path), '', { mode: 0o600 });
  }

  async remove(path: string): Promise<void> {
    await rm(this.#markOf(path), { force: true });
  }

  /**
   * The marker file for a path. One empty file per path needs no lock, and its hashed name does not reveal the path.
   */
  #markOf(path: string): string {
    return join(this.folder, sha256Of(path));
  }
}
