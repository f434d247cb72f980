import { access, mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { hashOf } from './hash';

/** The files that some run has written a secret to. A later run may edit one without ever being told the secret. */
export class SecretPaths {
  constructor(private readonly folder: string) {}

  async has(path: string): Promise<boolean> {
    return access(await this.#markOf(path)).then(
      () => true,
      () => false,
    );
  }

  async add(path: string): Promise<void> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await writeFile(await this.#markOf(path), '', { mode: 0o600 });
  }

  async remove(path: string): Promise<void> {
    await rm(await this.#markOf(path), { force: true });
  }

  /** An empty file for each path needs no lock, and its name gives no path away. */
  async #markOf(path: string): Promise<string> {
    return join(this.folder, await hashOf(Buffer.from(path)));
  }
}
