import type { Stats } from 'node:fs';
import { readdir, readlink } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { modeOf } from '#resources/disk/attributes';
import { linkStatOf, realPathOf } from '#resources/disk/paths';
import type { NodeKind, PathState } from '#shared/history/records';
import { LIMITS } from '#shared/limits';
import type { KeptFiles } from './kept-files';

/** The type that manages each kind of thing on a disk. */
export const TYPE_OF_NODE = {
  file: 'DscConsole/File',
  directory: 'DscConsole/Directory',
  link: 'DscConsole/Link',
} as const;

/** What a set is about to do to the last of its paths. Those before it are folders that it creates. */
export interface Intent {
  readonly paths: readonly string[];
  readonly becomes: NodeKind;
  readonly changesBytes: boolean;
  readonly writesSecret: boolean;
}

function attributesOf(stats: Stats): Pick<PathState, 'mode' | 'uid' | 'gid'> {
  return process.platform === 'win32' ? {} : { mode: modeOf(stats), uid: stats.uid, gid: stats.gid };
}

class Snapshotter {
  readonly states: PathState[] = [];

  constructor(
    private readonly intent: Intent,
    private readonly files: KeptFiles,
    private readonly signal: AbortSignal,
  ) {}

  async visit(path: string, becomes: NodeKind, isListed = false): Promise<void> {
    this.signal.throwIfAborted();
    const state = await this.#look(path, becomes).catch((): Partial<PathState> => ({ notKept: 'unreadable' }));
    // A name that is not valid UTF-8 is listed, but cannot be found again.
    const isLost = isListed && state.was === 'absent';
    this.states.push({ path, becomes, ...(isLost ? { notKept: 'unreadable' } : state) });
    if (state.was === 'directory' && becomes === 'absent') await this.#visitInside(path);
  }

  async #visitInside(folder: string): Promise<void> {
    const names = await readdir(folder).catch(() => undefined);
    if (!names || this.states.length + names.length > LIMITS.snapshotEntries) {
      this.states.push({ path: join(folder, '*'), becomes: 'absent', notKept: names ? 'size' : 'unreadable' });
      return;
    }
    for (const name of names.sort()) await this.visit(join(folder, name), 'absent', true);
  }

  async #look(path: string, becomes: NodeKind): Promise<Partial<PathState>> {
    const stats = await linkStatOf(path);
    if (this.intent.writesSecret && becomes === 'file') await this.files.markSecret(path);
    if (!stats) return { was: 'absent' };
    const attributes = attributesOf(stats);
    if (stats.isDirectory()) return { was: 'directory', ...attributes };
    if (stats.isSymbolicLink()) return { was: 'link', ...attributes, mode: undefined, target: await readlink(path) };
    if (!stats.isFile()) return { notKept: 'special' };
    return { was: 'file', ...attributes, ...(this.intent.changesBytes && (await this.files.keep(path, stats.size))) };
  }
}

/** One name for each thing, however a document reaches it. */
async function canonical(path: string): Promise<string> {
  return join(await realPathOf(dirname(path)).catch(() => dirname(path)), basename(path));
}

/** Notes what is at each path, and keeps the bytes that are about to go. */
export async function takeSnapshot(intent: Intent, files: KeptFiles, signal: AbortSignal): Promise<PathState[]> {
  const snapshotter = new Snapshotter(intent, files, signal);
  for (const [index, path] of intent.paths.entries()) {
    const isAbove = intent.paths[index + 1]?.startsWith(join(path, '/')) ?? false;
    await snapshotter.visit(await canonical(path), isAbove ? 'directory' : intent.becomes);
  }
  return snapshotter.states;
}
