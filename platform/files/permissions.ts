import { chmod, chown } from 'node:fs/promises';
import { attempt } from '#shared/problem/refusal';
import type { FileNode, NodeKind, Permissions } from '#shared/run/change';
import { keepingCapabilities } from './extended-attributes';

const SET_USER_ID = 0o4000;
const SET_GROUP_ID = 0o2000;
export const SET_ID_BITS = SET_USER_ID | SET_GROUP_ID;
const FULL_ACCESS: Record<NodeKind, number> = { file: 0o666, directory: 0o777, link: 0o777, 'special file': 0 };

export const formatMode = (mode: number): string => mode.toString(8).padStart(4, '0');

/** The node's permissions with `wanted` applied. As with `chown`, a change of owner clears a file's set-id bits. */
export function mergePermissions(node: FileNode, wanted: Permissions): Required<Permissions> {
  const { uid = node.uid, gid = node.gid } = wanted;
  const setId = (uid === node.uid ? 0 : SET_USER_ID) | (gid === node.gid ? 0 : SET_GROUP_ID);
  return { uid, gid, mode: wanted.mode ?? node.mode & ~(node.kind === 'file' ? setId : 0) };
}

let umask: number | undefined;

/** The permissions that the system will give a new node in `parent`, where none are wanted. */
export function permissionsOfNew(kind: NodeKind, parent: FileNode, wanted: Permissions): Required<Permissions> {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Node has no other way to read it, so it is read once
  umask ??= process.umask();
  const inheritedBit = process.platform === 'linux' ? parent.mode & SET_GROUP_ID : 0;
  const inheritsGroup = inheritedBit !== 0 || process.platform === 'darwin';
  const usualMode = kind === 'link' ? FULL_ACCESS.link : FULL_ACCESS[kind] & ~umask;
  return {
    mode: wanted.mode ?? usualMode | (kind === 'directory' ? inheritedBit : 0),
    uid: wanted.uid ?? process.geteuid?.() ?? 0,
    gid: wanted.gid ?? (inheritsGroup ? parent.gid : (process.getegid?.() ?? 0)),
  };
}

/** Changes permissions in place, in an order that never grants more access than the old or the new ones do. */
export async function applyPermissions(path: string, node: FileNode, wanted: Permissions): Promise<void> {
  const { mode, uid, gid } = mergePermissions(node, wanted);
  const setMode = (bits: number): Promise<void> => attempt(`change the mode of '${path}'`, () => chmod(path, bits));
  if (uid !== node.uid || gid !== node.gid) {
    await setMode(mode & node.mode);
    try {
      const setOwner = (): Promise<void> => chown(path, uid, gid);
      await attempt(`change the owner of '${path}'`, () =>
        node.kind === 'file' ? keepingCapabilities(path, setOwner) : setOwner(),
      );
    } catch (error) {
      await setMode(node.mode);
      throw error;
    }
  } else if (mode === node.mode) return;
  await setMode(mode);
}
