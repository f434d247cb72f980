import { lstatSync, realpathSync, statSync, type Stats } from 'node:fs';
import { lstat, mkdir, readdir, readlink, rmdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { unlessMissing } from '#shared/problem/file-error';
import type { Host } from '../kit/built-in';
import { attempt } from '../kit/refusal';
import { onTheSpot } from './on-the-spot';

const HOME = process.platform === 'win32' ? /^~(?=$|[\\/])/ : /^~(?=$|\/)/;
/** A missing file is common, and making an error of it costs more than looking. */
const QUIETLY = { throwIfNoEntry: false } as const;

export const pathText = (): z.ZodString =>
  z
    .string()
    .min(1, 'must not be empty')
    .refine((path) => !path.includes('\0'), 'must not hold a NUL character');

export const expandHome = (path: string, { env }: Host): string =>
  path.replace(HOME, () => env.HOME ?? env.USERPROFILE ?? homedir());

/** `~` is the home folder, and a relative path starts at the document's folder. */
export const resolvePath = (path: string, host: Host): string =>
  resolve(host.cwd, host.env.DSC_CONFIG_ROOT ?? '', expandHome(path, host));

const lookAt = <Found>(path: string, look: () => Found): Promise<Found | undefined> =>
  attempt(`look at '${path}'`, () => unlessMissing(onTheSpot(path, look)));

/** What is at the path, with symbolic links followed. */
export const statOf = (path: string): Promise<Stats | undefined> => lookAt(path, () => statSync(path, QUIETLY));

export const linkStatOf = (path: string): Promise<Stats | undefined> => lookAt(path, () => lstatSync(path, QUIETLY));

/** Where writing to the path really writes: every symbolic link is followed, even one that points at nothing yet. */
export async function realPathOf(path: string): Promise<string> {
  const own = await linkStatOf(path);
  const real = own && (await lookAt(path, () => realpathSync.native(path)));
  if (real !== undefined || dirname(path) === path) return real ?? path;
  const folder = await realPathOf(dirname(path));
  const target = own && (await readlink(path).catch(() => undefined));
  return target === undefined ? join(folder, basename(path)) : realPathOf(resolve(folder, target));
}

/** The folders above the path that do not exist, from the top down. */
export async function missingParents(path: string): Promise<string[]> {
  const parent = dirname(path);
  return parent === path || (await statOf(parent)) ? [] : [...(await missingParents(parent)), parent];
}

/** Makes the folders above the path for the work, and takes them away again if it fails. */
export async function withParents(path: string, work: () => Promise<void>): Promise<void> {
  const missing = await missingParents(path);
  try {
    if (missing.length > 0) await mkdir(dirname(path), { recursive: true });
    await work();
  } catch (error) {
    for (const folder of missing.reverse()) await rmdir(folder).catch(() => undefined);
    throw error;
  }
}

export interface Entry {
  /** The path as the user would write it: it starts with the one that was given. */
  readonly shown: string;
  readonly path: string;
  readonly stats: Stats;
}

/** What is at the path and, at any depth, inside it, in order of name. Links inside it are not followed. */
export async function entriesWithin(shown: string, host: Host): Promise<Entry[]> {
  const entries: Entry[] = [];
  const visit = async (entry: Entry): Promise<void> => {
    host.signal.throwIfAborted();
    entries.push(entry);
    if (!entry.stats.isDirectory()) return;
    for (const name of (await attempt(`list '${entry.path}'`, () => readdir(entry.path))).sort()) {
      const path = join(entry.path, name);
      const stats = await linkStatOf(path);
      if (stats) await visit({ shown: `${entry.shown.replace(/\/$/, '')}/${name}`, path, stats });
    }
  };
  const path = resolvePath(shown, host);
  const [own, followed] = [await attempt(`export from '${path}'`, () => lstat(path)), await statOf(path)];
  if (own.isSymbolicLink()) entries.push({ shown, path, stats: own });
  if (followed) await visit({ shown, path, stats: followed });
  return entries;
}
