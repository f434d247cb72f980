import { createReadStream } from 'node:fs';
import { open, stat, unlink, writeFile } from 'node:fs/promises';
import { refusal } from '../kit/refusal';
import { applyPermissions, keeping, type Permissions } from './attributes';
import { besideFile } from './lock';
import { linkStatOf } from './paths';

/** It is cut to length last, so that the file is never empty and the old content keeps its room on the disk. */
async function pour(from: string, into: string, flags: 'r+' | 'wx'): Promise<void> {
  const file = await open(into, flags, 0o600);
  try {
    await writeFile(file, createReadStream(from));
    await file.truncate((await stat(from)).size);
    await file.sync();
  } finally {
    await file.close();
  }
}

async function keepCopy(path: string): Promise<string> {
  const copy = besideFile(path, 'dsc-old');
  if (await linkStatOf(copy)) {
    throw refusal(
      `An earlier write of '${path}' was cut short, and left the old content in '${copy}'.`,
      'Check the file against that copy, then remove the copy.',
    );
  }
  await pour(path, copy, 'wx').catch(async (error: unknown) => {
    await unlink(copy).catch(() => undefined);
    throw error;
  });
  return copy;
}

/**
 * Gives the content of `draft` to a file that is a mount point, as /etc/hosts is in a container. No rename can replace
 * such a file, so it is written in place, with a copy of the old content beside it until that has succeeded.
 */
export async function overwriteMounted(path: string, draft: string, permissions: Permissions): Promise<void> {
  // A file that cannot be written is refused before there is anything to undo.
  await (await open(path, 'r+')).close();
  const before = await stat(path);
  const copy = await keepCopy(path);
  const become = async (content: string, wanted: Permissions): Promise<void> => {
    await pour(content, path, 'r+');
    await applyPermissions(path, await stat(path), wanted);
    await unlink(copy);
  };
  try {
    // First too, so that private content is never in a file that others may read.
    await applyPermissions(path, before, permissions);
    await become(draft, permissions);
  } catch (error) {
    await become(copy, keeping(before, {}));
    throw error;
  }
}
