import { realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** Compares the paths as they are written. A folder is within itself. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** The way from a folder to what is in it, written alike on every system. */
export const pathFrom = (folder: string, path: string): string => relative(folder, path).replaceAll(sep, '/');

/** Follows the links in as much of the path as exists. */
async function realLocation(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? resolve(path) : join(await realLocation(parent), basename(path));
  }
}

/** Compares where the paths really lead, so that neither `..` nor a link gets out of the folder unnoticed. */
export const leadsInto = async (folder: string, path: string): Promise<boolean> =>
  isWithin(await realLocation(folder), await realLocation(path));
