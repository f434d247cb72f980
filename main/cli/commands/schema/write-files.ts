import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { fileFailure } from '#platform/file-failure';
import { printableLine } from '../../output/style';
import { required, text } from '../../parsing/options';
import type { Session } from '../../session';

export const folderArgument = required(
  text('<folder>', 'Where to write. It is made if need be.', { completes: 'folder' }),
);

/** Replaces files of the same names, and leaves the rest of the folder alone. */
export async function writeFiles(
  folder: string,
  files: readonly [string, string][],
  { host, stdout }: Session,
): Promise<void> {
  for (const [name, content] of files) {
    const path = resolve(host.cwd, folder, name);
    try {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, content);
    } catch (error) {
      throw fileFailure('save', path, error);
    }
  }
  await stdout.write(`Wrote ${files.length} files to ${printableLine(folder)}\n`);
}
