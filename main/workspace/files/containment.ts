import { realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** Compares the paths without following links. A folder is within itself. */
export function isWithin(folder: string, path: string): boolean {
  const relativePath = relative(folder, path);
  return relativePath !== '..' && !relativePath.startsWith(`..${sep}`) && !isAbsolute(relativePath);
}

/** The path relative to a folder, with forward slashes on every system. */
export const pathFrom = (folder: string, path: string): string => relative(folder, path).replaceAll(sep, '/');

/** Resolves the links in the longest prefix of the path that exists. */
export async function resolveLinks(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? resolve(path) : join(await resolveLinks(parent), basename(path));
  }
}

/** Like `isWithin`, but resolves links first, so that neither `..` nor a link can escape the folder. */
export const resolvesWithin = async (folder: string, path: string): Promise<boolean> =>
  isWithin(await resolveLinks(folder), await resolveLinks(path));
