import { mkdir, mkdtemp, readFile, realpath, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** A temporary folder: the only place that a test may change. */
export class Folder {
  constructor(readonly root: string) {}

  static async create() {
    return new Folder(await realpath(await mkdtemp(join(tmpdir(), 'dsc-test-'))));
  }

  path(...parts: string[]) {
    return join(this.root, ...parts);
  }

  /** Makes the folders above the file too. A text that starts with `#!` is executable. */
  async write(name: string, content: string | Uint8Array) {
    const path = this.path(name);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, content, { mode: typeof content === 'string' && content.startsWith('#!') ? 0o755 : 0o644 });
    return path;
  }

  read(name: string) {
    return readFile(this.path(name), 'utf8');
  }

  remove() {
    return rm(this.root, { recursive: true, force: true });
  }
}
