// The three-way merge of one path: what was there before a run, what the run left, and what is there now.
import { dirname, isAbsolute } from 'node:path';
import { canWriteExtendedAttributes } from '#platform/files/extended-attributes';
import type { FileView } from '#platform/files/file-view';
import { formatMode, mergePermissions } from '#platform/files/permissions';
import {
  contentOf,
  planLink,
  planPermissions,
  planRemoval,
  planWrite,
  type NewContent,
} from '#platform/files/plan-effects';
import { failedWith, messageOf } from '#shared/problem/failure';
import { refusal } from '#shared/problem/refusal';
import { isWorldReadable, type FileEffect, type FileNode, type Permissions } from '#shared/run/change';
import { decodeKeepingStrayBytes } from '#shared/text/stray-bytes';
import { firstFew } from '#shared/text/words';
import { resolvePath } from '../disk/paths';
import { asTextFile, sameBytes } from '../disk/text-file';
import { filesOf, type Host } from '../kit/built-in';
import { planCleanUp } from './clean-up';
import type { PathVersion, RevertState } from './revert';
import { missingCopy, readCopy, undoEdits } from './undo-edits';

/** Larger content is copied as it is, without a diff in the plan. */
const LARGEST_COMPARED = 1024 * 1024;
const CONFLICTS_NAMED = 5;
const READABLE_BY_OTHERS = 0o044;
const PERMISSION_WORDS = { mode: 'its mode', uid: 'its owner', gid: 'its group' };

export interface PathMerge {
  readonly effects: readonly FileEffect[];
  /** A sentence on what is left alone because someone has changed it since. */
  readonly conflict?: string;
  /** The value of `force` that overrides that conflict. */
  readonly force?: string;
  /** A sentence on why the path cannot be put back, even by force. */
  readonly obstacle?: string;
}

/** Whether the run changed more than the permissions. */
export const replacesContent = ({ before, after }: Pick<RevertState, 'before' | 'after'>): boolean =>
  before?.kind !== after?.kind ||
  (before?.kind === 'link' ? targetOf(before) !== targetOf(after) : (before?.sha256 ?? before?.content) !== undefined);

function targetOf({ target, targetBase64 }: Partial<PathVersion> = {}): string | undefined {
  return targetBase64 === undefined ? target : decodeKeepingStrayBytes(Buffer.from(targetBase64, 'base64'));
}

const permissionsOf = ({ mode, uid, gid }: Partial<PathVersion> = {}): Permissions => ({
  mode: mode === undefined ? undefined : parseInt(mode, 8),
  uid,
  gid,
});

/** Changes whenever the node does. It is no hash of the content, which would confirm a guess at a private file. */
const stampOf = (node: FileNode | undefined): string =>
  node
    ? [node.kind, formatMode(node.mode), node.uid, node.gid, node.size, node.onDisk?.modifiedAt].join(' ')
    : 'absent';

/** Whether the group or others may read with the one set of permissions, and not with the other. */
const grantsMore = ({ mode = 0 }: Permissions, other: Permissions): boolean =>
  (mode & ~(other.mode ?? mode) & READABLE_BY_OTHERS) !== 0;

export const widensMode = ({ before, after }: Pick<RevertState, 'before' | 'after'>): boolean =>
  after?.kind === 'file' && grantsMore(permissionsOf(before), permissionsOf(after));

/** The journal of an edit has the inserted text, which the revert of this revert would print. */
const writeKindFor = (now: FileNode | undefined, { mode }: Permissions): 'edit' | 'replace' =>
  isWorldReadable({ mode: mode ?? now?.mode ?? 0o444 }) ? 'edit' : 'replace';

function describeLaterChange(after: PathVersion | undefined, now: FileNode | undefined): string {
  if (!now) return 'has been removed';
  if (!after) return 'has been created again';
  return now.kind === after.kind ? 'has been changed' : `has become a ${now.kind}`;
}

class Merge {
  /** Each completes "… since the run", as "has been removed" does. */
  readonly conflicts: string[] = [];
  private readonly files: FileView;

  /** @param now What is at the path. Nothing, if a folder above it has become a link. */
  constructor(
    private readonly desired: RevertState,
    private readonly path: string,
    private readonly now: FileNode | undefined,
    private readonly isForced: boolean,
    private readonly host: Host,
  ) {
    this.files = filesOf(host);
  }

  async plan(): Promise<FileEffect[]> {
    const { now, desired } = this;
    const { before, after, edits } = desired;
    if (edits && (now ? now.kind === 'file' : !after)) return this.undoEdits();
    if (!replacesContent(desired) && now?.kind === before?.kind) return this.restorePermissions();
    // What goes back into a folder that someone has made anew must not become easier to reach.
    const isOpener = now?.kind === 'directory' && after?.kind !== now.kind && grantsMore(now, permissionsOf(before));
    if (!isOpener && (await this.isLike(before))) return before?.kind === after?.kind ? this.restorePermissions() : [];
    if (await this.isLike(after, true)) return this.restore();
    return this.isOverridden(describeLaterChange(after, now)) ? this.restore() : [];
  }

  /** Notes a conflict, unless the revert is forced. */
  private isOverridden(cause: string): boolean {
    if (!this.isForced) this.conflicts.push(cause);
    return this.isForced;
  }

  private isOlderThanRun(): boolean {
    const [{ writtenBy }, modifiedAt] = [this.desired, this.now?.onDisk?.modifiedAt];
    return writtenBy !== undefined && modifiedAt !== undefined && Math.floor(modifiedAt) <= Date.parse(writtenBy);
  }

  /** Compares all but the permissions. */
  private async isLike(version: PathVersion | undefined, mayGoByTime = false): Promise<boolean> {
    const { now, files } = this;
    if (!version || !now || version.kind !== now.kind) return !version && !now;
    if (now.kind === 'directory') return true;
    const { content } = version;
    const own = now.kind === 'link' ? now.target : await files.hash(now).catch(() => undefined);
    const known =
      now.kind === 'link'
        ? targetOf(version)
        : content === undefined
          ? version.sha256
          : await files.hash(contentOf(Buffer.from(content)));
    return own === undefined || known === undefined ? mayGoByTime && this.isOlderThanRun() : own === known;
  }

  /** The permissions that the run changed, and that nobody has changed again. */
  private permissionsToRestore(now: FileNode): Permissions {
    const [before, after] = [permissionsOf(this.desired.before), permissionsOf(this.desired.after)];
    const merged = (name: keyof Permissions): number | undefined => {
      if (before[name] === undefined || before[name] === after[name] || before[name] === now[name]) return undefined;
      const isUntouched = (after[name] ?? now[name]) === now[name];
      return isUntouched || this.isOverridden(`has had ${PERMISSION_WORDS[name]} changed`) ? before[name] : undefined;
    };
    const [mode, uid, gid] = [merged('mode'), merged('uid'), merged('gid')];
    // A change of owner would clear the set-id bits of a mode that is left out.
    return { mode: mode ?? ((uid ?? gid) === undefined || now.kind === 'link' ? undefined : now.mode), uid, gid };
  }

  /** Whether text that was private may come back into a file with these permissions. */
  private mayReturnTo(now: FileNode, permissions: Permissions): boolean {
    const [old, { mode, gid }] = [permissionsOf(this.desired.before), mergePermissions(now, permissions)];
    if (isWorldReadable({ mode: old.mode ?? 0o444 })) return true;
    const reachesOtherGroup = gid !== (old.gid ?? gid) && (mode & READABLE_BY_OTHERS) !== 0;
    return !(reachesOtherGroup || grantsMore({ mode }, old)) || this.isOverridden('has been opened to more readers');
  }

  private async restorePermissions(): Promise<FileEffect[]> {
    const { now, files, path } = this;
    if (!now || now.kind === 'special file') return [];
    const permissions = this.permissionsToRestore(now);
    if (Object.values(permissions).every((value) => value === undefined)) return [];
    return now.kind === 'link'
      ? planLink(files, path, now.target ?? '', permissions)
      : planPermissions(files, path, now.kind, permissions);
  }

  private async undoEdits(): Promise<FileEffect[]> {
    const { now, files, path, host } = this;
    const { before, edits = [] } = this.desired;
    const original = await readCopy(before ?? {}, host);
    const given = now ? await files.read(now) : new Uint8Array();
    const { bytes, conflicts } = await undoEdits(original, edits, given, this.isForced, host);
    if (conflicts.length > 0) this.conflicts.push(`has had ${firstFew(conflicts, CONFLICTS_NAMED)} changed`);

    if (!now) return before ? this.restore() : [];
    if (!before && bytes.length === 0) return planRemoval(files, path);
    if (sameBytes(bytes, given)) return conflicts.length > 0 ? [] : this.restorePermissions();
    // While an edit stays, so do the permissions that the run chose for it.
    const permissions = conflicts.length > 0 ? {} : this.permissionsToRestore(now);
    const bringsTextBack = edits.some(({ splices }) => splices.some(({ remove }) => remove > 0));
    if (bringsTextBack && !this.mayReturnTo(now, permissions)) return [];
    const effects = await planWrite(files, path, contentOf(bytes), writeKindFor(now, permissions), permissions);
    return effects.map((effect) => ({ ...effect, format: edits.findLast((edit) => edit.format)?.format }));
  }

  /** Puts back all of what was there before. */
  private async restore(): Promise<FileEffect[]> {
    const { now, files, path } = this;
    const { before } = this.desired;
    if (now && now.kind === before?.kind) return this.restoreOver(now, before);
    if (now?.kind === 'directory' && (await files.list(path)).length > 0)
      throw refusal('it is not empty, so it stays.');
    const removal = now ? await planRemoval(files, path) : [];
    if (!before) return removal;

    const folder = dirname(path);
    if ((await files.realPath(folder)) !== folder) throw refusal('a folder above it has become a link.');
    if (!(await files.lstat(folder)) && !this.isOverridden('has had its folder removed')) return [];
    // A file whose attributes are not known must still not inherit its folder's default access list.
    const attributes = before.attributes
      ? Object.fromEntries(before.attributes)
      : before.kind === 'file'
        ? {}
        : undefined;
    if (Object.keys(attributes ?? {}).length > 0 && !(await canWriteExtendedAttributes())) {
      throw refusal('its extended attributes need the optional package koffi.');
    }
    const created = await this.create(files.after(removal), before, permissionsOf(before));
    return [...removal, ...created.map((effect) => (effect.path === path ? { ...effect, attributes } : effect))];
  }

  private async restoreOver(now: FileNode, before: PathVersion): Promise<FileEffect[]> {
    const permissions =
      this.desired.after?.kind === before.kind ? this.permissionsToRestore(now) : permissionsOf(before);
    return before.kind !== 'file' || this.mayReturnTo(now, permissions)
      ? this.create(this.files, before, permissions)
      : [];
  }

  private async create(files: FileView, version: PathVersion, permissions: Permissions): Promise<FileEffect[]> {
    const { path } = this;
    if (version.kind === 'directory') return planPermissions(files, path, 'directory', permissions);
    if (version.kind === 'link') return planLink(files, path, targetOf(version) ?? '', permissions);

    const content = await this.findContent(version);
    const existing = await files.lstat(path);
    const isText = async (file: NewContent): Promise<boolean> =>
      file.size <= LARGEST_COMPARED && (await files.read(file).then(asTextFile, () => undefined)) !== undefined;
    // An edit has a diff in the plan, and goes into the journal. A whole tree of new files would be too much for both.
    const isEdit = existing ? (await isText(existing)) && (await isText(content)) : version.content !== undefined;
    if (!isEdit) return planWrite(files, path, content, 'replace', permissions);
    return planWrite(
      files,
      path,
      contentOf(await files.read(content)),
      writeKindFor(existing, permissions),
      permissions,
    );
  }

  private async findContent({ content, source, sha256 }: PathVersion): Promise<NewContent> {
    if (content !== undefined) return contentOf(Buffer.from(content));
    if (source === undefined) throw refusal('it is gone, and the run changed only its permissions.');
    const copy = await this.files.stat(resolvePath(source, this.host));
    if (copy?.kind !== 'file' || (await this.files.hash(copy)) !== sha256) throw missingCopy();
    return copy;
  }
}

/** Changes nothing. It fails only for a lack of rights, so that no other obstacle stops the rest of a revert. */
export async function mergePath(desired: RevertState, host: Host): Promise<PathMerge> {
  const files = filesOf(host);
  const given = resolvePath(desired.path, host);
  try {
    const real = await files.ownPath(given);
    // A link that has appeared among the folders leads to something that the run never touched.
    const path = isAbsolute(desired.path) ? given : real;
    const now = real === path ? await files.lstat(path) : undefined;
    const force = stampOf(now);
    const isForced = desired.force === force;
    const cleanUp: PathMerge =
      desired.interrupted && real === path ? await planCleanUp(desired, path, isForced, host) : { effects: [] };
    if (cleanUp.conflict !== undefined) return { ...cleanUp, force };

    const mended = files.after(cleanUp.effects);
    const merge = new Merge(desired, path, now && (await mended.lstat(path)), isForced, { ...host, files: mended });
    const effects = [...cleanUp.effects, ...(await merge.plan())];
    if (merge.conflicts.length === 0) return { effects };
    return { effects, conflict: `${path} ${merge.conflicts.join(' and ')} since the run.`, force };
  } catch (error) {
    if (!failedWith(error, 'refused')) throw error;
    return { effects: [], obstacle: `${given} is not put back: ${messageOf(error)}` };
  }
}
