// Undoes what a run did on the disk. However often a path was touched, one instance puts it back.
import { dirname } from 'node:path';
import type { Host } from '#resources/kit/built-in';
import {
  changesContent,
  describeCleanUp,
  describeRevert,
  RevertPreview,
  type RevertProperties,
} from '#resources/revert/from-journal';
import { widensMode, type PathMerge } from '#resources/revert/merge-path';
import { revert } from '#resources/revert/revert';
import type { NotKept, PathState, Snapshot } from '#shared/history/records';
import { cached } from '#shared/value/once';
import { toMap } from '#shared/value/plain';
import { holdsRedacted } from '#shared/value/redacted';
import { SecretPaths } from '../../../engine/resource/secret-paths';
import type { RevertOptions, RevertParts } from './instances';

const WHY_NOT_KEPT: Record<NotKept, string> = {
  secret: 'it held a secret, or was about to, and the history keeps none',
  size: 'it was more than the history keeps of one run',
  unreadable: 'it could not be read before the change',
  unwritable: 'its copy could not be written to the history',
  special: 'it was a special file, such as a socket or a device',
};

/** What one instance did, or may have done, to a path. */
interface PathStep extends PathState {
  readonly key: string;
}

export interface DiskRun {
  readonly snapshots: readonly Snapshot[];
  /** The folder of the run's copies. */
  readonly copies: string;
  /** No write of the run is later than this. */
  readonly writtenBy: string;
  readonly isComplete: (key: string) => boolean;
  /** Whether an instance that is not complete may have stopped in the middle of a write. */
  readonly wasCutShort: (key: string) => boolean;
  /** Whether the instance can be undone by its states too. */
  readonly hasStates: (key: string) => boolean;
}

/** A path that can be put back. */
export interface PathRevert {
  readonly path: string;
  /** The instance that touched it first. */
  readonly key: string;
  /** What the run may have done there, the likeliest first: a step that failed may or may not have been made. */
  readonly candidates: readonly RevertProperties[];
}

function whyNotRestorable(path: string, steps: readonly PathStep[]): string | undefined {
  if (holdsRedacted(path)) return `${path} is left as it is: its path holds a secret.`;
  if (holdsRedacted(steps[0]?.target ?? '')) return `${path} is not put back: its target is a secret.`;
  // Do not restore the mode either: the old mode could make a newly written secret world-readable.
  const notKept = steps[0]?.was === 'absent' ? undefined : steps.find(changesContent)?.notKept;
  return notKept && `${path} is not put back: ${WHY_NOT_KEPT[notKept]}.`;
}

/** Whether the path's changes are edits that the history could not keep, and that their states can undo. */
function isUndoneByStates(steps: readonly PathStep[], { hasStates }: DiskRun): boolean {
  const lacksText = ({ notKept, edit }: PathStep): boolean => notKept !== undefined || !edit?.splices;
  return steps[0]?.was === 'file' && steps.some(lacksText) && steps.every(({ key, edit }) => edit && hasStates(key));
}

const isInterrupted = (steps: readonly PathStep[], run: DiskRun): boolean =>
  steps.some(({ key }) => !run.isComplete(key) && run.wasCutShort(key));

async function describeCandidates(steps: readonly PathStep[], run: DiskRun, host: Host): Promise<RevertProperties[]> {
  const interrupted = isInterrupted(steps, run) || undefined;
  const candidates: RevertProperties[] = [];
  for (let count = steps.length; count > 0; count--) {
    const properties = await describeRevert(steps.slice(0, count), run.copies, host);
    const { after } = properties ?? {};
    const writtenBy = after && after.kind !== 'directory' ? run.writtenBy : undefined;
    const target = holdsRedacted(after?.target ?? '') ? undefined : after?.target;
    if (properties) candidates.push({ ...properties, after: after && { ...after, target }, writtenBy, interrupted });
    if (run.isComplete(steps[count - 1]?.key ?? '')) break;
  }
  return candidates;
}

/**
 * Sorts the paths of a run into those that can be put back, by the key of their instance, and those that cannot, which
 * go to `parts`. An instance that is to be undone by its states gets no entry.
 */
export async function findPathReverts(
  run: DiskRun,
  parts: RevertParts,
  host: Host,
): Promise<Map<string, PathRevert[]>> {
  const byPath = new Map<string, PathStep[]>();
  const byInstance = new Map<string, PathRevert[]>(run.snapshots.map(({ key }) => [key, []]));
  for (const { key, paths } of run.snapshots) {
    for (const state of paths) cached(byPath, state.path, () => []).push({ ...state, key });
  }
  for (const [path, steps] of byPath) {
    const key = steps[0]?.key ?? '';
    const reason = whyNotRestorable(path, steps);
    if (isUndoneByStates(steps, run)) for (const step of steps) byInstance.delete(step.key);
    else if (reason !== undefined) {
      parts.unrestorable.push({ key, reason });
      const isCleanable = isInterrupted(steps, run) && steps[0]?.was === 'file' && !holdsRedacted(path);
      if (isCleanable) byInstance.get(key)?.unshift({ path, key, candidates: [describeCleanUp(path)] });
    } else {
      const candidates = await describeCandidates(steps, run, host);
      if (candidates.length > 0) byInstance.get(key)?.unshift({ path, key, candidates });
    }
  }
  return byInstance;
}

/** Keeps the order, except that a folder is brought back before its contents, and emptied before it goes. */
export function inFolderOrder<Other>(
  items: readonly (PathRevert | Other)[],
  isPath: (item: PathRevert | Other) => item is PathRevert,
) {
  const paths = new Map(items.filter(isPath).map((item) => [item.path, item]));
  const inside = new Map<string, PathRevert[]>();
  for (const item of paths.values()) cached(inside, dirname(item.path), () => []).push(item);
  const wasFolder = ({ candidates }: PathRevert): boolean => candidates[0]?.before?.kind === 'directory';
  const isFolder = ({ candidates }: PathRevert): boolean => candidates[0]?.after?.kind === 'directory';

  const ordered = new Set<PathRevert | Other>();
  const add = (item: PathRevert | Other): void => {
    if (ordered.has(item)) return;
    if (isPath(item)) {
      const parent = paths.get(dirname(item.path));
      if (parent && parent !== item && wasFolder(parent) && !isFolder(parent)) add(parent);
      if (!wasFolder(item)) inside.get(item.path)?.forEach(add);
    }
    ordered.add(item);
  };
  items.forEach(add);
  return [...ordered];
}

/** Merges each path with what is there now, to name its conflicts and what cannot be done. */
export class PathMerger {
  readonly #preview: RevertPreview;
  readonly #secretPaths: SecretPaths;
  /** The paths that do not come back as folders, so that nothing can go back into them. */
  readonly #closed = new Set<string>();

  constructor(
    private readonly parts: RevertParts,
    private readonly options: RevertOptions,
    host: Host,
  ) {
    this.#preview = new RevertPreview(host);
    this.#secretPaths = new SecretPaths(host.env);
  }

  async add({ path, key, candidates }: PathRevert): Promise<void> {
    const { parts } = this;
    if (this.#closed.has(dirname(path))) {
      this.#closed.add(path);
      return;
    }
    let [properties, merge] = await this.#choose(await this.#withSecretsKeptPrivate(key, candidates));
    if (properties && merge?.conflict !== undefined) {
      parts.conflicts.push({ key, reason: merge.conflict });
      if (this.options.force) {
        properties = { ...properties, force: merge.force };
        merge = await this.#preview.merge(properties);
        if (merge?.conflict !== undefined) parts.unrestorable.push({ key, reason: merge.conflict });
      }
    }
    if (merge?.obstacle !== undefined) parts.unrestorable.push({ key, reason: merge.obstacle });
    if (merge) this.#preview.accept(merge);
    const isLeftAlone = merge?.effects.length === 0 && (merge.conflict ?? merge.obstacle) !== undefined;
    if (isLeftAlone && properties?.before?.kind === 'directory' && properties.after?.kind !== 'directory')
      this.#closed.add(path);
    if (!properties || (isLeftAlone && this.options.isForNow)) return;
    parts.steps.push({ key, type: revert.type, properties: toMap(properties), path });
  }

  /** A later run may have put a secret into a file whose mode this run had narrowed. */
  async #withSecretsKeptPrivate(
    key: string,
    candidates: readonly RevertProperties[],
  ): Promise<readonly RevertProperties[]> {
    const [first] = candidates;
    if (!first || !widensMode(first) || !(await this.#secretPaths.has(first.path))) return candidates;
    this.parts.conflicts.push({
      key,
      reason: `${first.path} has been given a secret, which its old mode would expose.`,
    });
    if (this.options.force) return candidates;
    return candidates.map((each) => ({ ...each, before: each.before && { ...each.before, mode: each.after?.mode } }));
  }

  /** The first candidate that fits what is there now, or else the first. */
  async #choose(candidates: readonly RevertProperties[]): Promise<[RevertProperties?, PathMerge?]> {
    let first: [RevertProperties?, PathMerge?] | undefined;
    for (const candidate of candidates) {
      const merge = await this.#preview.merge(candidate);
      if (merge?.conflict === undefined) return [candidate, merge];
      first ??= [candidate, merge];
    }
    return first ?? [];
  }
}
