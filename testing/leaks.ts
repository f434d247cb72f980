import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';

/** The files in and below a folder that hold the text, in UTF-8 or in the UTF-16 of Chromium's own stores. */
export async function filesHolding(folder: string, text: string): Promise<string[]> {
  const found = [];
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    // A running app removes its temporary files.
    const bytes = entry.isFile() ? await readFile(path).catch(() => undefined) : undefined;
    if (bytes?.includes(text) || bytes?.includes(text, 0, 'utf16le')) found.push(path);
  }
  return found;
}
