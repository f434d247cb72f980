import { readdir, realpath } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { manifestSortOf } from '#shared/manifest/manifest-file';

// This runs at every start, and loading node:fs/promises takes longer than the search itself.
const followLinks = promisify(realpath.native);
const namesIn = promisify(readdir);

/** Drops missing folders, and folders that are links to an earlier one, as /bin and /usr/bin can be. */
async function distinctFolders(folders: readonly string[]): Promise<string[]> {
  const real = await Promise.all(folders.map((folder) => followLinks(folder).catch(() => undefined)));
  return folders.filter((_, index) => real[index] !== undefined && real.indexOf(real[index]) === index);
}

async function manifestsIn(folder: string): Promise<string[]> {
  const names = await namesIn(folder).catch(() => []);
  return names
    .filter(manifestSortOf)
    .sort()
    .map((name) => join(folder, name));
}

/** The manifest files directly in these folders, in the order of the search. */
export async function manifestPathsIn(folders: readonly string[]): Promise<string[]> {
  return (await Promise.all((await distinctFolders(folders)).map(manifestsIn))).flat();
}
