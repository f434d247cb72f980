import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { sha256Of } from '#platform/digest';
import { instanceToRemove, instanceToRestore, type FileCopy } from '#resources/restore';
import type { NotKept, PathKind, PathState, Snapshot } from '#shared/history/records';
import { holdsRedacted } from '#shared/value/redacted';
import type { RevertPlan, RevertStep } from './instances';

const WHY_NOT_KEPT: Record<NotKept, string> = {
  secret: 'it held a secret, or was about to, and the history keeps none',
  size: 'it was more than the history keeps of one run',
  unreadable: 'it could not be read before the change',
  unwritable: 'its copy could not be written to the history',
  special: 'it was a special file, such as a socket or a device',
};

/** All that a run did at one path. */
interface PathHistory {
  original: PathState;
  /** The instance that touched it first. */
  readonly firstKey: string;
  /** What the run created, or may have created, at the path, and the key of the instance that did. */
  left?: { readonly kind: PathKind; readonly key: string };
}

function historiesOf(snapshots: readonly Snapshot[], isComplete: (key: string) => boolean): PathHistory[] {
  const histories = new Map<string, PathHistory>();
  for (const { key, paths } of snapshots) {
    for (const state of paths) {
      const history = histories.get(state.path) ?? { original: state, firstKey: key };
      histories.set(state.path, history);
      const { was, sha256, notKept } = history.original;
      // A mode-only change saves no content, so the next change's snapshot still has the original content.
      if (was === 'file' && sha256 === undefined && notKept === undefined) {
        history.original = { ...history.original, sha256: state.sha256, notKept: state.notKept };
      }
      if (state.was === 'absent') history.left = { kind: state.becomes, key };
      else if (state.becomes === 'absent' && isComplete(key)) history.left = undefined;
    }
  }
  return [...histories.values()];
}

async function readCopy(sha256: string, folder: string): Promise<FileCopy | undefined> {
  const path = join(folder, sha256);
  const bytes = await readFile(path).catch(() => undefined);
  return bytes && sha256Of(bytes) === sha256 ? { path, sha256, bytes } : undefined;
}

/** The step that restores the path, or the reason why it cannot be restored. */
async function restoreStep(state: PathState, folder: string): Promise<RevertStep | string | undefined> {
  const { path, was, notKept, sha256, target } = state;
  // Do not restore the mode either: the old mode could make a newly written secret world-readable.
  if (notKept) return `${path} is not put back: ${WHY_NOT_KEPT[notKept]}.`;
  if (was === undefined || was === 'absent') return undefined;
  if (holdsRedacted(target ?? '')) return `${path} is not put back: its target is a secret.`;
  const copy = sha256 === undefined ? undefined : await readCopy(sha256, folder);
  if (sha256 !== undefined && !copy) return `${path} is not put back: its copy in the history is missing or damaged.`;
  return { ...instanceToRestore(was, state, copy), path };
}

/**
 * Undoes what a run did on the disk, by the key of the instance. However often a path was touched, it is put back once:
 * the instance that created something there removes it, and the first that touched the path restores the original.
 */
export async function revertFromSnapshots(
  snapshots: readonly Snapshot[],
  isComplete: (key: string) => boolean,
  keptFolder: string,
): Promise<Map<string, RevertPlan>> {
  const byInstance = new Map(
    snapshots.map(({ key }) => [
      key,
      { removals: [] as RevertStep[], restorations: [] as RevertStep[], unrestorable: [] as string[] },
    ]),
  );
  for (const { original, firstKey, left } of historiesOf(snapshots, isComplete)) {
    const { path, was } = original;
    const first = byInstance.get(firstKey);
    if (holdsRedacted(path)) {
      first?.unrestorable.push(`${path} is left as it is: its path holds a secret.`);
      continue;
    }
    if (left && left.kind !== 'absent' && left.kind !== was) {
      byInstance.get(left.key)?.removals.push({ ...instanceToRemove(left.kind, path), path });
    }
    const step = await restoreStep(original, keptFolder);
    if (typeof step === 'string') first?.unrestorable.push(step);
    else if (step) first?.restorations.push(step);
  }
  const deepestFirst = (a: RevertStep, b: RevertStep): number => (b.path?.length ?? 0) - (a.path?.length ?? 0);
  return new Map(
    Array.from(byInstance, ([key, { removals, restorations, unrestorable }]) => [
      key,
      { steps: [...removals.sort(deepestFirst), ...restorations], unrestorable },
    ]),
  );
}
