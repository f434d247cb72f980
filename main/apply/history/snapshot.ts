// Describes a file effect for the journal: what is at the path, and what will be.
import { readExtendedAttributes } from '#platform/files/extended-attributes';
import { formatMode } from '#platform/files/permissions';
import { findSplices } from '#resources/revert/splices';
import type { PathResult, PathState } from '#shared/history/records';
import type { FileEffect, FileNode } from '#shared/run/change';
import { encodeKeepingStrayBytes, hasStrayBytes } from '#shared/text/stray-bytes';
import type { FileCopies } from './file-copies';

export function describeNode({ kind, mode, uid, gid, target }: FileNode): PathResult {
  const bytes = target !== undefined && hasStrayBytes(target) && Buffer.from(encodeKeepingStrayBytes(target));
  const link = bytes ? { targetBase64: bytes.toString('base64') } : { target };
  if (process.platform === 'win32') return link;
  return { mode: kind === 'link' ? undefined : formatMode(mode), uid, gid, ...link };
}

const bytesOf = (node: FileNode | undefined): Uint8Array =>
  node && 'bytes' in node.content ? node.content.bytes : new Uint8Array();

export function describeEdit({ before, after, writeKind, format }: FileEffect): PathState['edit'] {
  return writeKind === 'edit' ? { format, splices: findSplices(bytesOf(before), bytesOf(after)) } : undefined;
}

async function describeRemoved(path: string, node: FileNode, copies: FileCopies): Promise<Partial<PathState>> {
  if (node.kind === 'special file') return { notKept: 'special' };
  const attributes = node.kind === 'link' ? undefined : await readExtendedAttributes(path).catch(() => undefined);
  return {
    was: node.kind,
    ...describeNode(node),
    attributes: attributes && new Map(Object.entries(attributes)),
    ...(node.kind === 'file' && (await copies.keep(path, node))),
  };
}

async function describeBefore(
  { path, before, after, write }: FileEffect,
  copies: FileCopies,
): Promise<Partial<PathState>> {
  if (!before) return { was: 'absent' };
  if (before.kind !== after?.kind || before.kind === 'special file') return describeRemoved(path, before, copies);
  return { was: before.kind, ...describeNode(before), ...(write && (await copies.keep(path, before))) };
}

/** Copies what the effect will replace. A folder is described before what is in it. */
export async function takeSnapshot(effect: FileEffect, copies: FileCopies): Promise<PathState[]> {
  const { path, after, entries = [] } = effect;
  const before = await describeBefore(effect, copies);
  const edit = describeEdit(effect);
  const isPublic = before.notKept !== 'secret' && copies.noteResult(path, after, edit?.splices);
  const states: PathState[] = [
    {
      path,
      becomes: after && after.kind !== 'special file' ? after.kind : 'absent',
      ...before,
      after: after && { ...describeNode(after), sha256: isPublic && effect.write ? after.sha256 : undefined },
      edit: isPublic ? edit : edit && { format: edit.format },
    },
  ];
  for (const { path: inside, node, unlisted } of entries) {
    states.push({
      path: inside,
      becomes: 'absent',
      ...(node ? await describeRemoved(inside, node, copies) : { notKept: unlisted }),
    });
  }
  return states;
}
