import { isAbsolute } from 'node:path';
import { failure } from '#shared/problem/failure';
import { resolvesWithin } from './containment';

/** The files and folders that the user has opened. The renderer can access no others. */
export class OpenedPaths {
  readonly #files = new Set<string>();
  readonly #folders = new Set<string>();

  addFile(path: string): void {
    this.#files.add(path);
  }

  addFolder(path: string): void {
    this.#folders.add(path);
  }

  async includes(path: string): Promise<boolean> {
    if (this.#files.has(path)) return true;
    if (!isAbsolute(path)) return false;
    const found = await Promise.all(Array.from(this.#folders, (folder) => resolvesWithin(folder, path)));
    return found.includes(true);
  }

  async require(path: string): Promise<void> {
    if (await this.includes(path)) return;
    throw failure('argument', `${path} has not been opened in the console.`, {
      code: 'not-opened',
      hint: 'Open the file, or a folder that holds it.',
    });
  }
}
