// Overwrites a file where it is, for when a rename would lose something or is not allowed.
import { access, chmod, constants, open, readFile, rename, unlink, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { errorCode } from '#shared/problem/failure';
import { denial, refusal } from '#shared/problem/refusal';
import type { Content, FileNode, InPlaceReason, Permissions } from '#shared/run/change';
import { sha256Of } from '../digest';
import type { Environment } from '../environment';
import { storageFolders } from '../folders';
import { makeFolder } from '../make-folder';
import {
  ACCESS_LIST,
  CAPABILITIES,
  canCopyExtendedAttributes,
  keepingCapabilities,
  readExtendedAttributes,
} from './extended-attributes';
import { readNode } from './file-view';
import { applyPermissions, mergePermissions, SET_ID_BITS } from './permissions';
import {
  BACKUP,
  createTemporary,
  flushFolder,
  siblingPath,
  staleFailure,
  writeContent,
  type WriteOptions,
} from './replace-file';

export const isWritable = (path: string): Promise<boolean> =>
  access(path, constants.W_OK).then(
    () => true,
    () => false,
  );

const isPrivileged = (): boolean => (process.geteuid?.() ?? 0) === 0;

/** Whether a file that this process creates can be given this owner and group. */
const canOwn = ({ uid, gid }: FileNode): boolean =>
  isPrivileged() || (uid === process.geteuid?.() && process.getgroups?.().includes(gid) === true);

async function isMountPoint(path: string): Promise<boolean> {
  if (process.platform !== 'linux') return false;
  const escaped = path.replace(
    /[ \t\n\\]/g,
    (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`,
  );
  const mounts = await readFile('/proc/self/mounts', 'utf8').catch(() => '');
  return mounts.includes(` ${escaped} `);
}

/** Whether a replacement can be given the file's extended attributes safely. */
async function canCarryAttributes(path: string, node: FileNode, { mode = node.mode }: Permissions): Promise<boolean> {
  if (!(await canCopyExtendedAttributes())) return false;
  if ((node.mode & ~mode & 0o077) === 0) return true;
  // Copying an access list would open the new content, for a moment, to those who are about to lose access.
  const attributes = await readExtendedAttributes(path).catch(() => undefined);
  return attributes !== undefined && !(ACCESS_LIST in attributes);
}

/** Why the file on the disk must be overwritten in place, if it must. */
export async function whyInPlace(
  path: string,
  node: FileNode,
  wanted: Permissions,
): Promise<InPlaceReason | undefined> {
  if ((node.onDisk?.hardLinks ?? 1) > 1) return 'hardLinks';
  if (await isMountPoint(path)) return 'mountPoint';
  if (!isPrivileged() && (node.uid === process.geteuid?.() || (await isWritable(path)))) {
    if (!(await isWritable(dirname(path)))) return 'closedFolder';
    if (!canOwn(node)) return 'owner';
  }
  return (await canCarryAttributes(path, node, wanted)) ? undefined : 'attributes';
}

/** Any write clears a file's capabilities and set-id bits. Refuses one after which they could not be put back. */
export async function refuseLossOfPrivileges(path: string, node: FileNode): Promise<void> {
  if (isPrivileged()) return;
  const attributes = (await readExtendedAttributes(path).catch(() => undefined)) ?? {};
  if (CAPABILITIES in attributes) throw denial(`Cannot write '${path}': it would lose its capabilities.`);
  if (node.mode & SET_ID_BITS && !canOwn(node)) throw denial(`Cannot write '${path}': it would lose its set-id bits.`);
}

/** Where the old content is kept during a write: beside the file or, if that is not possible, in the state folder. */
export const backupPaths = (path: string, env: Environment): [beside: string, inState: string] => [
  siblingPath(path, BACKUP),
  join(storageFolders(env).state, 'backups', sha256Of(path)),
];

/** Where a backup is written. It gets its own name only once it is whole. */
export const unfinished = (backup: string): string => `${backup}.part`;

async function writeBackup(path: string, backup: string): Promise<string> {
  const file = await createTemporary(unfinished(backup), 0o600);
  try {
    await writeContent(file, { path });
    await file.sync();
    await rename(unfinished(backup), backup);
  } catch (error) {
    await unlink(unfinished(backup));
    throw error;
  } finally {
    await file.close();
  }
  await flushFolder(dirname(backup));
  return backup;
}

async function backUp(path: string, env: Environment): Promise<string> {
  const [beside, inState] = backupPaths(path, env);
  for (const backup of [beside, inState]) {
    if (!(await readNode(backup).catch(() => undefined))) continue;
    throw refusal(
      `An earlier write of '${path}' was cut short, and left the old content in '${backup}'.`,
      'Revert the run that was interrupted. Or check the file against that copy, then remove the copy.',
    );
  }
  try {
    return await writeBackup(path, beside);
  } catch (error) {
    if (
      !(await makeFolder(dirname(inState), 0o700).then(
        () => true,
        () => false,
      ))
    )
      throw error;
    return writeBackup(path, inState);
  }
}

/** The owner may write a read-only file, just as a rename would replace it. */
async function openToWrite(path: string, { mode, uid }: FileNode): Promise<FileHandle> {
  try {
    return await open(path, constants.O_WRONLY);
  } catch (error) {
    if (errorCode(error) !== 'EACCES' || uid !== process.geteuid?.()) throw error;
    await chmod(path, mode | 0o200);
    return open(path, constants.O_WRONLY).finally(() => chmod(path, mode));
  }
}

async function requireNode(path: string): Promise<FileNode> {
  const node = await readNode(path);
  if (!node) throw staleFailure(path);
  return node;
}

async function overwrite(path: string, content: Content, options: WriteOptions): Promise<void> {
  const before = await requireNode(path);
  const wanted = mergePermissions(before, options.permissions);
  const file = await openToWrite(path, before);
  try {
    // While both contents are in the file, only those may read it who may read both.
    await applyPermissions(path, before, { ...wanted, mode: wanted.mode & before.mode });
    // Truncating afterwards keeps the file's space on the disk, which putting the old content back would need.
    await file.truncate(await writeContent(file, content, options));
    await applyPermissions(path, await requireNode(path), wanted);
    await file.sync();
  } finally {
    await file.close();
  }
}

const isEmpty = (content: Content): boolean => 'bytes' in content && content.bytes.length === 0;

/** Keeps a copy of the old content until the new is on the disk, and puts that back if the write fails. */
export async function overwriteInPlace(
  path: string,
  content: Content,
  options: WriteOptions,
  env: Environment,
): Promise<void> {
  const before = await requireNode(path);
  // A file that cannot be written is refused before there is anything to undo.
  await (await openToWrite(path, before)).close();
  // Emptying a file is one step, and must work on a full disk.
  if (isEmpty(content)) return keepingCapabilities(path, () => overwrite(path, content, options));

  const backup = await backUp(path, env);
  await keepingCapabilities(path, async () => {
    try {
      await overwrite(path, content, options);
    } catch (error) {
      await overwrite(path, { path: backup }, { permissions: mergePermissions(before, {}) });
      await unlink(backup);
      throw error;
    }
    await unlink(backup);
  });
}
