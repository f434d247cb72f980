import { access, constants } from 'node:fs/promises';
import { dirname } from 'node:path';
import { isWritable } from '#platform/files/in-place';
import { errorCode } from '#shared/problem/failure';
import { filesOf, type Host } from '../kit/built-in';
import { findAccountId } from './accounts';
import { hasAttributes, type Attributes } from './attributes';
import { resolvePath } from './paths';

interface Target extends Attributes {
  readonly path: string;
  readonly _exist?: boolean;
}

/** How an existing path is changed: by replacing the link, writing the file, or only setting attributes. */
type WriteMethod = 'replace-link' | 'replace-file' | 'in-place';

/** Whether the folder, or the nearest one above it that exists, may not be written to. */
async function isClosed(folder: string): Promise<boolean> {
  try {
    await access(folder, constants.W_OK);
    return false;
  } catch (error) {
    const code = errorCode(error);
    return code === 'ENOENT' && dirname(folder) !== folder ? isClosed(dirname(folder)) : code === 'EACCES';
  }
}

/** Whether the owner or group needs root: other users can chown only to themselves and their own groups. */
async function isForeign(path: string, { owner, group }: Attributes, host: Host): Promise<boolean> {
  const uid =
    owner === undefined
      ? (await filesOf(host).lstat(path))?.uid
      : ((await findAccountId('user', owner, path, host)) ?? -1);
  if (uid !== undefined && uid !== process.geteuid?.()) return true;
  return (
    group !== undefined && !process.getgroups?.().includes((await findAccountId('group', group, path, host)) ?? -1)
  );
}

/** Whether this process lacks the rights to change a path. A removal never follows a symbolic link. */
export async function lacksRightsTo(desired: Target, method: WriteMethod, host: Host): Promise<boolean> {
  const files = filesOf(host);
  const given = resolvePath(desired.path, host);
  const isRemoval = desired._exist === false;
  const path = method === 'replace-link' || isRemoval ? given : await files.realPath(given);
  const exists = !isRemoval && (await files.lstat(path)) !== undefined;
  const isInPlace = exists && (method === 'in-place' || (method === 'replace-file' && (await isWritable(path))));
  if (!isInPlace && (await isClosed(dirname(path)))) return true;
  if (process.platform === 'win32' || (isInPlace && !hasAttributes(desired))) return false;
  return isForeign(path, desired, host);
}
