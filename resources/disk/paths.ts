import { lstat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { configRootOf } from '#platform/environment';
import { homeFolder } from '#platform/folders';
import { attempt } from '#shared/problem/refusal';
import type { FileNode } from '#shared/run/change';
import { withEntry, type ValueMap } from '#shared/value/value';
import { filesOf, type Host, type ProposedRevert } from '../kit/built-in';

const HOME = process.platform === 'win32' ? /^~(?=$|[\\/])/ : /^~(?=$|\/)/;

export const pathText = (): z.ZodString =>
  z
    .string()
    .min(1, 'must not be empty')
    .refine((path) => !path.includes('\0'), 'must not hold a NUL character');

export const expandHome = (path: string, { env }: Host): string =>
  path.replace(HOME, () => (env.HOME === undefined || env.HOME === '' ? homeFolder(env, process.platform) : env.HOME));

/** `~` is the home folder, and a relative path starts at the document's folder. */
export const resolvePath = (path: string, host: Host): string => resolve(configRootOf(host), expandHome(path, host));

export interface Entry {
  /** The path as the user would write it: it starts with the one that was given. */
  readonly shown: string;
  readonly path: string;
  readonly node: FileNode;
}

/** What is at the path and, at any depth, inside it, in order of name. Links inside it are not followed. */
export async function listWithin(shown: string, host: Host): Promise<Entry[]> {
  const files = filesOf(host);
  const entries: Entry[] = [];
  const visit = async (entry: Entry): Promise<void> => {
    host.signal.throwIfAborted();
    entries.push(entry);
    if (entry.node.kind !== 'directory') return;
    for (const name of await files.list(entry.path)) {
      const path = join(entry.path, name);
      const node = await files.lstat(path);
      if (node) await visit({ shown: `${entry.shown.replace(/\/$/, '')}/${name}`, path, node });
    }
  };
  const path = resolvePath(shown, host);
  // A path that is missing is an error here, and not an empty list.
  await attempt(`export from '${path}'`, () => lstat(path));
  const [own, followed] = [await files.lstat(path), await files.stat(path)];
  if (own?.kind === 'link') entries.push({ shown, path, node: own });
  if (followed) await visit({ shown, path, node: followed });
  return entries;
}

/** Makes a path property absolute, since a revert does not run from the folder of the original document. */
export function withAbsolutePath({ properties, folder }: ProposedRevert, name: string): ValueMap {
  const path = properties.get(name);
  if (folder === undefined || typeof path !== 'string' || path.startsWith('~')) return properties;
  return withEntry(properties, name, resolve(folder, path));
}
