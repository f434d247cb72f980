// The first release journalled what a change replaced, but not what it left. That is worked out here, by planning the
// instance again against its snapshot.
import { join } from 'node:path';
import { NO_CONTENT, readNode, setInOverlay, type Overlay } from '#platform/files/file-view';
import { builtInNamed } from '#resources/built-ins';
import type { Host } from '#resources/kit/built-in';
import type { PathState, Snapshot } from '#shared/history/records';
import { fileEffectsOf, type FileEffect, type FileNode } from '#shared/run/change';
import type { InstanceView } from '#shared/run/run-view';
import { holdsRedacted } from '#shared/value/redacted';
import { valueAt, withEntry, without, type ValueMap } from '#shared/value/value';
import { describeEdit, describeNode } from '../snapshot';

async function nodeBefore(state: PathState, copies: string): Promise<FileNode | null> {
  const { was, mode = '0644', uid = 0, gid = 0, target, sha256 } = state;
  if (was === undefined || was === 'absent') return null;
  const copy = sha256 === undefined ? undefined : await readNode(join(copies, sha256));
  return {
    kind: was,
    mode: parseInt(mode, 8),
    uid,
    gid,
    target,
    size: copy?.size ?? 0,
    content: copy?.content ?? NO_CONTENT,
    isNew: true,
  };
}

/** What the instance asked for, at the path of the snapshot. A source may have changed, so its recorded text is used. */
function inputOf({ type, outcome }: InstanceView, path: string): ValueMap | undefined {
  const { target, source = '' } = builtInNamed(type)?.pathProperties ?? {};
  if (!outcome?.desired || target === undefined || holdsRedacted(outcome.desired)) return undefined;
  const input = withEntry(outcome.desired, target, path);
  if (!input.has(source)) return input;
  return withEntry(without(without(input, source), 'sha256'), 'content', valueAt(outcome.after, ['content']) ?? '');
}

async function replay(
  state: PathState,
  instance: InstanceView,
  copies: string,
  host: Host,
): Promise<FileEffect | undefined> {
  const { path } = state;
  const input = state.notKept ? undefined : inputOf(instance, path);
  const overlay: Overlay = new Map();
  setInOverlay(overlay, path, await nodeBefore(state, copies));
  const change = input && (await builtInNamed(instance.type)?.plan(input, { ...host, log: () => undefined }, overlay));
  return change && fileEffectsOf(change).find((effect) => effect.path === path);
}

/** Adds what the change left to a snapshot that lacks it, as far as that can be known. */
export async function completeSnapshot(
  snapshot: Snapshot,
  instance: InstanceView | undefined,
  copies: string,
  host: Host,
): Promise<Snapshot> {
  // The instance's own path comes after the folders that were made for it.
  const own = snapshot.paths.at(-1);
  if (!own || instance?.state !== 'changed' || own.after || own.becomes === 'absent') return snapshot;
  const effect = await replay(own, instance, copies, host).catch(() => undefined);
  if (!effect?.after) return snapshot;
  const reported = valueAt(instance.outcome?.after, ['sha256']);
  const sha256 = effect.write && (typeof reported === 'string' ? reported : effect.after.sha256);
  const completed = { ...own, after: { ...describeNode(effect.after), sha256 }, edit: describeEdit(effect) };
  return { ...snapshot, paths: snapshot.paths.with(-1, completed) };
}
