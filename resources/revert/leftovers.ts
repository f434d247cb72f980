// What a run that was killed in the middle of a write leaves behind.
import { backupPaths, unfinished } from '#platform/files/in-place';
import { LOCK, siblingPath, TEMPORARY } from '#platform/files/replace-file';
import { listEntries } from '#platform/files/plan-effects';
import type { FileEffect, FileNode } from '#shared/run/change';
import { filesOf, type Host } from '../kit/built-in';

export interface Leftovers {
  readonly effects: readonly FileEffect[];
  /** The content from before a write in place that did not finish. */
  readonly backup?: FileNode;
}

export async function planLeftovers(path: string, host: Host): Promise<Leftovers> {
  const files = filesOf(host);
  const backups = backupPaths(path, host.env);
  const effects: FileEffect[] = [];
  for (const each of [siblingPath(path, LOCK), siblingPath(path, TEMPORARY), ...backups.map(unfinished), ...backups]) {
    const before = await files.lstat(each).catch(() => undefined);
    const entries = before?.kind === 'directory' ? await listEntries(files, each) : undefined;
    if (before) effects.push({ kind: 'file', path: each, before, entries, permissions: {}, isLeftover: true });
  }
  return { effects, backup: effects.find((effect) => backups.includes(effect.path))?.before };
}
