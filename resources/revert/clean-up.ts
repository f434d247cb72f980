// Cleans up after a run that was killed in the middle of a write.
import { backupPaths, unfinished } from '#platform/files/in-place';
import { contentOf, listEntries, planWrite } from '#platform/files/plan-effects';
import { LOCK, siblingPath, TEMPORARY } from '#platform/files/replace-file';
import type { FileEffect, FileNode } from '#shared/run/change';
import { sameBytes } from '../disk/text-file';
import { filesOf, type Host } from '../kit/built-in';
import { commonEnds } from './hunks';
import type { RevertState } from './revert';
import { applySplices } from './splices';

/** A write in place follows its backup at once, and goes no slower than this. */
const WRITE_START_MS = 1000;
const SLOWEST_BYTES_PER_MS = 5000;

interface CleanUp {
  readonly effects: readonly FileEffect[];
  readonly conflict?: string;
}

async function planRemovals(paths: readonly string[], host: Host): Promise<FileEffect[]> {
  const files = filesOf(host);
  const effects: FileEffect[] = [];
  for (const path of paths) {
    const before = await files.lstat(path).catch(() => undefined);
    const entries = before?.kind === 'directory' ? await listEntries(files, path) : undefined;
    if (before) effects.push({ kind: 'file', path, before, entries, permissions: {}, isLeftover: true });
  }
  return effects;
}

/** Whether the file holds the start of the new content and then the rest of the old, and nothing of anyone else's. */
async function isTorn({ edits }: RevertState, now: FileNode, backup: FileNode, host: Host): Promise<boolean> {
  const [edit, files] = [edits?.at(-1), filesOf(host)];
  if (!edit) {
    const elapsed = (now.onDisk?.modifiedAt ?? 0) - (backup.onDisk?.modifiedAt ?? 0);
    return elapsed <= WRITE_START_MS + now.size / SLOWEST_BYTES_PER_MS;
  }
  const [bytes, old] = [await files.read(now), await files.read(backup)];
  const [written] = commonEnds(bytes, applySplices(old, edit.splices));
  return sameBytes(bytes.subarray(written), old.subarray(written));
}

/** Removes our own temporary files, and gives a file that was being written in place its old content back. */
export async function planCleanUp(desired: RevertState, path: string, isForced: boolean, host: Host): Promise<CleanUp> {
  const files = filesOf(host);
  const backups = backupPaths(path, host.env);
  const temporary = await planRemovals(
    [siblingPath(path, LOCK), siblingPath(path, TEMPORARY), ...backups.map(unfinished)],
    host,
  );
  const [kept] = await planRemovals(backups, host);
  const now = await files.lstat(path);
  if (!kept?.before || now?.kind !== 'file') return { effects: temporary };

  const effects = [...temporary, kept];
  if ([desired.after?.sha256, await files.hash(kept.before)].includes(await files.hash(now))) return { effects };
  if (isForced || (await isTorn(desired, now, kept.before, host))) {
    return {
      effects: [...effects, ...(await planWrite(files, path, contentOf(await files.read(kept.before)), 'replace'))],
    };
  }
  const conflict = `${path} has been changed since a write of it was cut short. Its old content is in ${kept.path}.`;
  return { effects: temporary, conflict };
}
