import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { sha256Of } from '#platform/digest';
import { asTextFile } from '#resources/disk/text-file';
import type { NodeKind, NotKept, PathState, Snapshot } from '#shared/history/records';
import { toMap } from '#shared/value/plain';
import { holdsRedacted } from '#shared/value/redacted';
import { TYPE_OF_NODE } from '../snapshot';
import type { Undo, Undoing } from './undo';

/** A larger text, a private one, or anything that is not UTF-8 is copied from the history and not written out. */
const LARGEST_INLINE = 64 * 1024;

const WHY_NOT_KEPT: Record<NotKept, string> = {
  secret: 'it held a secret, or was about to, and the history keeps none',
  size: 'it was more than the history keeps of one run',
  unreadable: 'it could not be read before the change',
  unwritable: 'its copy could not be written to the history',
  special: 'it was a special file, such as a socket or a device',
};

/** All that a run did at one path. */
interface PathStory {
  original: PathState;
  /** The instance that touched it first. */
  readonly firstKey: string;
  /** What the run left there, or may have, and the instance that made it. */
  left?: { readonly kind: NodeKind; readonly key: string };
}

function storiesOf(snapshots: readonly Snapshot[], isComplete: (key: string) => boolean): PathStory[] {
  const stories = new Map<string, PathStory>();
  for (const { key, paths } of snapshots) {
    for (const state of paths) {
      const story = stories.get(state.path) ?? { original: state, firstKey: key };
      stories.set(state.path, story);
      const { was, sha256, notKept } = story.original;
      // A change of mode keeps no bytes, so those of the next change are still the original ones.
      if (was === 'file' && sha256 === undefined && notKept === undefined) {
        story.original = { ...story.original, sha256: state.sha256, notKept: state.notKept };
      }
      if (state.was === 'absent') story.left = { kind: state.becomes, key };
      else if (state.becomes === 'absent' && isComplete(key)) story.left = undefined;
    }
  }
  return [...stories.values()];
}

async function contentOf({ sha256, mode = '0644' }: PathState, folder: string): Promise<object | undefined> {
  if (sha256 === undefined) return {};
  const source = join(folder, sha256);
  const bytes = await readFile(source).catch(() => undefined);
  if (!bytes || sha256Of(bytes) !== sha256) return undefined;
  const isPublic = (parseInt(mode, 8) & 0o004) !== 0;
  const file = isPublic && bytes.length <= LARGEST_INLINE ? asTextFile(bytes) : undefined;
  const isInline = file?.encoding === 'utf-8' && !holdsRedacted(file.text);
  return isInline ? { content: file.text, encoding: file.encoding } : { source, sha256 };
}

/** The instance that puts the thing back, or why there can be none. */
async function restoration(state: PathState, folder: string): Promise<Undo | string | undefined> {
  const { path, was, notKept, mode, uid, gid, target } = state;
  // Not even the mode goes back, since the old one could open a new secret to everyone.
  if (notKept) return `${path} is not put back: ${WHY_NOT_KEPT[notKept]}.`;
  if (was === undefined || was === 'absent') return undefined;
  if (holdsRedacted(target ?? '')) return `${path} is not put back: its target is a secret.`;
  const content = await contentOf(state, folder);
  if (!content) return `${path} is not put back: its copy in the history is missing or damaged.`;
  const properties = toMap({ path, ...content, target, mode, owner: uid?.toString(), group: gid?.toString() });
  return { type: TYPE_OF_NODE[was], properties, path };
}

/**
 * Undoes what a run did on the disk, by the key of the instance. However often a path was touched, it is put back once:
 * what was made there goes in the turn of its maker, and the original returns in the turn of the first to touch it.
 */
export async function undoFromSnapshots(
  snapshots: readonly Snapshot[],
  isComplete: (key: string) => boolean,
  keptFolder: string,
): Promise<Map<string, Undoing>> {
  const turns = new Map(
    snapshots.map(({ key }) => [key, { removals: [] as Undo[], restorations: [] as Undo[], losses: [] as string[] }]),
  );
  for (const { original, firstKey, left } of storiesOf(snapshots, isComplete)) {
    const { path, was } = original;
    const first = turns.get(firstKey);
    if (holdsRedacted(path)) {
      first?.losses.push(`${path} is left as it is: its path holds a secret.`);
      continue;
    }
    if (left && left.kind !== 'absent' && left.kind !== was) {
      const properties = toMap({ path, _exist: false });
      turns.get(left.key)?.removals.push({ type: TYPE_OF_NODE[left.kind], properties, path });
    }
    const undo = await restoration(original, keptFolder);
    if (typeof undo === 'string') first?.losses.push(undo);
    else if (undo) first?.restorations.push(undo);
  }
  const deepestFirst = (a: Undo, b: Undo): number => (b.path?.length ?? 0) - (a.path?.length ?? 0);
  return new Map(
    Array.from(turns, ([key, { removals, restorations, losses }]) => [
      key,
      { undos: [...removals.sort(deepestFirst), ...restorations], losses },
    ]),
  );
}
