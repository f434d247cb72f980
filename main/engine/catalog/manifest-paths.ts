import { readdir, realpath } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { manifestSortOf } from '#shared/manifest/manifest-file';

// Every start comes here, and node:fs/promises takes longer to load than the search does.
const followLinks = promisify(realpath.native);
const namesIn = promisify(readdir);

/** Without repeats under another name, as /bin is of /usr/bin, and without the folders that are missing. */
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
