import { createHash } from 'node:crypto';
import { createReadStream, readFile as readFileWithCallback, type Stats } from 'node:fs';
import { lstat, readdir, readlink, stat } from 'node:fs/promises';
import { basename, dirname, join, parse, resolve, sep } from 'node:path';
import { promisify } from 'node:util';
import { unlessMissing } from '#shared/problem/file-error';
import { attempt, refusal } from '#shared/problem/refusal';
import type { Content, FileEffect, FileNode, FileRead, NodeKind } from '#shared/run/change';
import { decodeKeepingStrayBytes, hasStrayBytes } from '#shared/text/stray-bytes';
import { cached } from '#shared/value/once';
import { sha256Of } from '../digest';
import { isWindows } from '../environment';

export const MAX_LINKS = 40;
export const NO_CONTENT: Content = { bytes: new Uint8Array() };
const CHUNK_BYTES = 1024 * 1024;
/** Much cheaper than `readFile` of `node:fs/promises`, which builds a `FileHandle` for each file. */
const readFile = promisify(readFileWithCallback);

/** The pending effects of a plan, by real path: what will be there, or null after a removal. */
export type Overlay = Map<string, { readonly path: string; readonly node: FileNode | null }>;

/** Hears of each file whose content is read, and of each pending file that is looked at. */
export type OnFileRead = (path: string, pending?: FileNode) => void;

const ignoresCase = isWindows || process.platform === 'darwin';
const keyOf = (path: string): string => (ignoresCase ? path.toLowerCase() : path);

export function setInOverlay(overlay: Overlay, path: string, node: FileNode | null): void {
  overlay.set(keyOf(path), { path, node });
}

export function addToOverlay(overlay: Overlay, { path, before, after }: FileEffect): void {
  if (!after && before?.kind === 'directory') {
    for (const key of overlay.keys()) if (key.startsWith(keyOf(path) + sep)) overlay.delete(key);
  }
  setInOverlay(overlay, path, after ?? null);
}

function kindOf(stats: Stats): NodeKind {
  if (stats.isSymbolicLink()) return 'link';
  if (stats.isDirectory()) return 'directory';
  return stats.isFile() ? 'file' : 'special file';
}

/** What the disk has at a path, if anything. */
export function readNode(path: string, followsLink = false): Promise<FileNode | undefined> {
  return attempt(`look at '${path}'`, async () => {
    const stats = await unlessMissing(followsLink ? stat(path) : lstat(path));
    if (!stats) return undefined;
    const kind = kindOf(stats);
    return {
      kind,
      mode: stats.mode & 0o7777,
      uid: stats.uid,
      gid: stats.gid,
      size: stats.size,
      content: kind === 'file' ? { path } : NO_CONTENT,
      target: kind === 'link' ? decodeKeepingStrayBytes(await readlink(path, 'buffer')) : undefined,
      onDisk: { modifiedAt: stats.mtimeMs, hardLinks: stats.nlink },
    };
  });
}

export const chunksOf = (content: Content): AsyncIterable<Uint8Array> | Iterable<Uint8Array> =>
  'bytes' in content ? [content.bytes] : createReadStream(content.path, { highWaterMark: CHUNK_BYTES });

const namesIn = (path: string): string[] => path.split(isWindows ? /[\\/]/ : '/').filter((name) => name !== '');

/**
 * Reads files for one inspection of one instance. With an overlay, it shows the disk as the earlier instances of a plan
 * will leave it. Each path is read once, so the comparison and the effects that follow from it rest on the same bytes.
 */
export class FileView {
  readonly #nodes = new Map<string, Promise<FileNode | undefined>>();
  readonly #bytes = new Map<string, Promise<Uint8Array>>();
  readonly #hashes = new Map<string, Promise<string>>();

  constructor(
    private readonly signal?: AbortSignal,
    private readonly overlay: Overlay = new Map(),
    private readonly onRead?: OnFileRead,
  ) {}

  /** The files as they will be once these effects are carried out too. */
  after(effects: readonly FileEffect[]): FileView {
    if (effects.length === 0) return this;
    const overlay = new Map(this.overlay);
    for (const effect of effects) addToOverlay(overlay, effect);
    return new FileView(this.signal, overlay);
  }

  /** What is at the path, with symbolic links followed. */
  async stat(path: string): Promise<FileNode | undefined> {
    if (this.overlay.size > 0) return this.#nodeAt(await this.realPath(path));
    const own = await this.#nodeAt(path);
    return own?.kind === 'link' ? cached(this.#nodes, `${path}\0followed`, () => readNode(path, true)) : own;
  }

  /** What is at the path itself, which may be a link. */
  async lstat(path: string): Promise<FileNode | undefined> {
    return this.#nodeAt(this.overlay.size > 0 ? await this.ownPath(path) : path);
  }

  /** Where a write to the path lands: every link is followed, even one that points at nothing yet. */
  async realPath(path: string): Promise<string> {
    let reached = parse(path).root;
    const ahead = namesIn(path.slice(reached.length));
    for (let links = 0, name = ahead.shift(); name !== undefined; name = ahead.shift()) {
      const next = join(reached, name);
      const target = (await this.#nodeAt(next))?.target;
      if (target === undefined) {
        reached = next;
        continue;
      }
      if (++links > MAX_LINKS) throw refusal(`Cannot look at '${path}': its symbolic links form a loop.`);
      if (hasStrayBytes(target)) throw refusal(`Cannot follow the link '${next}': its target is not UTF-8.`);
      const { root } = parse(target);
      reached = resolve(reached, root);
      ahead.unshift(...namesIn(target.slice(root.length)));
    }
    return reached;
  }

  /** Like `realPath`, but a link at the path itself is not followed. */
  async ownPath(path: string): Promise<string> {
    return join(await this.realPath(dirname(path)), basename(path));
  }

  /** The names in a directory, sorted. */
  async list(path: string): Promise<string[]> {
    const folder = await this.realPath(path);
    const isNew = (await this.#nodeAt(folder))?.isNew;
    const onDisk = isNew ? [] : await attempt(`list '${path}'`, () => readdir(folder));
    const untouched = onDisk.filter((name) => !this.overlay.has(keyOf(join(folder, name))));
    const pending = [...this.overlay.values()].filter((it) => it.node && keyOf(dirname(it.path)) === keyOf(folder));
    return [...untouched, ...pending.map((it) => basename(it.path))].sort();
  }

  async read({ content }: Pick<FileNode, 'content'>): Promise<Uint8Array> {
    if ('bytes' in content) return content.bytes;
    const { path } = content;
    this.onRead?.(path);
    return cached(this.#bytes, path, () => attempt(`read '${path}'`, () => readFile(path)));
  }

  async hash(file: Pick<FileNode, 'content' | 'size'>): Promise<string> {
    const { content, size } = file;
    if ('bytes' in content || size <= CHUNK_BYTES || this.#bytes.has(content.path))
      return sha256Of(await this.read(file));
    this.onRead?.(content.path);
    const hashInChunks = async (): Promise<string> => {
      const hash = createHash('sha256');
      for await (const chunk of chunksOf(content)) {
        this.signal?.throwIfAborted();
        hash.update(chunk);
      }
      return hash.digest('hex');
    };
    return cached(this.#hashes, content.path, () => attempt(`read '${content.path}'`, hashInChunks));
  }

  /** The files on the disk that have been read or hashed so far. */
  async filesRead(): Promise<FileRead[]> {
    const files: FileRead[] = [];
    for (const given of new Set([...this.#bytes.keys(), ...this.#hashes.keys()])) {
      const [path, node] = [await this.realPath(given), await readNode(given, true)];
      if (node) files.push({ path, mode: node.mode });
    }
    return files;
  }

  async #nodeAt(path: string): Promise<FileNode | undefined> {
    const pending = this.overlay.get(keyOf(path));
    if (pending?.node?.kind === 'file') this.onRead?.(pending.path, pending.node);
    if (pending) return pending.node ?? undefined;
    return this.#isBelowReplaced(path) ? undefined : cached(this.#nodes, path, () => readNode(path));
  }

  #isBelowReplaced(path: string): boolean {
    const parent = dirname(path);
    if (parent === path || this.overlay.size === 0) return false;
    const node = this.overlay.get(keyOf(parent))?.node;
    return node === null || node?.isNew === true || this.#isBelowReplaced(parent);
  }
}
