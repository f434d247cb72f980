// These work out the effects of a change, and change nothing. apply-effects.ts carries them out.
import { dirname, join } from 'node:path';
import { LIMITS } from '#shared/limits';
import { refusal } from '#shared/problem/refusal';
import type { FileEffect, FileNode, NodeKind, Permissions, RemovedEntry } from '#shared/run/change';
import { NO_CONTENT, readNode, type FileView } from './file-view';
import { refuseLossOfPrivileges, whyInPlace } from './in-place';
import { mergePermissions, permissionsOfNew } from './permissions';

/** The content that a file is to get. */
export interface NewContent extends Pick<FileNode, 'content' | 'size'> {
  /** The path to copy at the apply, when the content is that of another file. */
  readonly copyOf?: string;
}

export const contentOf = (bytes: Uint8Array): NewContent => ({ content: { bytes }, size: bytes.length });

export function refuseOtherKind(path: string, node: FileNode | undefined, wanted: NodeKind): void {
  if (!node || node.kind === wanted) return;
  throw refusal(`'${path}' is a ${node.kind}, where a ${wanted} is wanted.`, 'Remove it first, or use another path.');
}

type NodeContent = Pick<FileNode, 'kind'> & Partial<Pick<FileNode, 'content' | 'size' | 'sha256' | 'target'>>;

/** Creates or updates the node at a real path. The last effect is its own, and any before it create its folders. */
async function planNode(
  files: FileView,
  path: string,
  wanted: NodeContent,
  permissions: Permissions,
  given = path,
): Promise<FileEffect[]> {
  const before = await files.lstat(path);
  // The rename that puts a link in place can replace a file too.
  const replacesFile = wanted.kind === 'link' && before?.kind === 'file';
  if (!replacesFile) refuseOtherKind(given, before, wanted.kind);
  if (before) {
    const kept = replacesFile ? { ...before, content: NO_CONTENT, size: 0, mode: 0o777 } : before;
    const after = { ...kept, ...mergePermissions(kept, permissions), ...wanted, onDisk: undefined };
    return [{ kind: 'file', path, before, after, permissions }];
  }

  const folder = dirname(path);
  const existing = await files.lstat(folder);
  const isCreatable = !existing && folder !== path;
  const parents = isCreatable ? await planNode(files, folder, { kind: 'directory' }, {}, given) : [];
  const parent = existing ?? parents.at(-1)?.after;
  if (!parent) throw refusal(`Cannot write '${given}': its drive does not exist.`);
  if (parent.kind !== 'directory')
    throw refusal(`Cannot write '${given}': a part of the path is a file, not a folder.`);
  const empty = { content: NO_CONTENT, size: 0, isNew: true };
  const after = { ...empty, ...permissionsOfNew(wanted.kind, parent, permissions), ...wanted };
  return [...parents, { kind: 'file', path, after, permissions }];
}

/** Adds a file's content hash. An unreadable file gets none, and is compared by size and modification time instead. */
const withHash = async (files: FileView, node: FileNode | undefined): Promise<FileNode | undefined> =>
  node?.kind === 'file' ? { ...node, sha256: await files.hash(node).catch(() => undefined) } : node;

/** New content for a file. A link at the path stays, and the file that it points at is written. */
export async function planWrite(
  files: FileView,
  given: string,
  { content, size, copyOf }: NewContent,
  writeKind: NonNullable<FileEffect['writeKind']>,
  permissions: Permissions = {},
): Promise<FileEffect[]> {
  const path = await files.realPath(given);
  const wanted = { kind: 'file', content, size, sha256: await files.hash({ content, size }) } as const;
  const effects = await planNode(files, path, wanted, permissions, given);
  const existing = await files.stat(given);
  const hashed = await withHash(files, existing);
  // The diff of an edit needs the old text, which the disk no longer has once the effect is applied.
  const before = hashed && writeKind === 'edit' ? { ...hashed, content: { bytes: await files.read(hashed) } } : hashed;
  const write = copyOf === undefined ? content : { path: copyOf };
  const onDisk = existing && !existing.isNew ? (existing.onDisk ? existing : await readNode(path)) : undefined;
  if (onDisk) await refuseLossOfPrivileges(path, onDisk);
  const inPlace = onDisk && (await whyInPlace(path, onDisk, permissions));
  return effects.map((effect) => (effect.path === path ? { ...effect, before, write, writeKind, inPlace } : effect));
}

/** New permissions for a file that exists, or for a directory, which is created if it is missing. */
export const planPermissions = async (
  files: FileView,
  given: string,
  kind: 'file' | 'directory',
  permissions: Permissions,
): Promise<FileEffect[]> => planNode(files, await files.realPath(given), { kind }, permissions, given);

export const planLink = async (
  files: FileView,
  given: string,
  target: string,
  owner: Permissions = {},
): Promise<FileEffect[]> => planNode(files, await files.ownPath(given), { kind: 'link', target }, owner, given);

/** All that is inside a folder, at any depth. */
export async function listEntries(
  files: FileView,
  folder: string,
  entries: RemovedEntry[] = [],
): Promise<RemovedEntry[]> {
  const names = await files.list(folder).catch(() => undefined);
  if (!names || entries.length + names.length > LIMITS.snapshotEntries) {
    entries.push({ path: join(folder, '*'), unlisted: names ? 'size' : 'unreadable' });
    return entries;
  }
  for (const name of names) {
    const path = join(folder, name);
    // A name that is not valid UTF-8 is listed, but cannot be found again.
    const node = await files.lstat(path).catch(() => undefined);
    entries.push(node ? { path, node } : { path, unlisted: 'unreadable' });
    if (node?.kind === 'directory') await listEntries(files, path, entries);
  }
  return entries;
}

/** The removal of what is at the path itself. It never follows a link. */
export async function planRemoval(files: FileView, given: string, { recursive = false } = {}): Promise<FileEffect[]> {
  const path = await files.ownPath(given);
  const before = await withHash(files, await files.lstat(given));
  if (!before) return [];
  const entries = recursive && before.kind === 'directory' ? await listEntries(files, path) : undefined;
  return [{ kind: 'file', path, before, permissions: {}, entries }];
}

/** Plans the removal of a text file because an edit removes its last line. */
export async function planRemovalByEdit(files: FileView, given: string): Promise<FileEffect[]> {
  const [effect] = await planRemoval(files, await files.realPath(given));
  if (!effect?.before) return [];
  return [
    { ...effect, before: { ...effect.before, content: { bytes: await files.read(effect.before) } }, writeKind: 'edit' },
  ];
}
