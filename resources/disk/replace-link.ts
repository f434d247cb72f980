import { lchown, rename, symlink, unlink } from 'node:fs/promises';
import { unlessMissing } from '#shared/problem/file-error';
import type { Permissions } from './attributes';
import { besideFile } from './lock';

/** Puts a symbolic link at the path in one step, so that the path never goes missing. The caller holds its lock. */
export async function replaceLink(path: string, target: string, { uid, gid }: Permissions = {}): Promise<void> {
  const draft = besideFile(path, 'dsc-new');
  await unlessMissing(unlink(draft));
  await symlink(target, draft);
  try {
    if ((uid ?? gid) !== undefined) await lchown(draft, uid ?? -1, gid ?? -1);
    await rename(draft, path);
  } catch (error) {
    await unlink(draft);
    throw error;
  }
}
