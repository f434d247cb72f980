import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { manifestSortOf } from '#shared/manifest/manifest-file';

/** Without repeats under another name, as /bin is of /usr/bin, and without the folders that are missing. */
async function distinctFolders(folders: readonly string[]): Promise<string[]> {
  const real = await Promise.all(folders.map((folder) => realpath(folder).catch(() => undefined)));
  return folders.filter((_, index) => real[index] !== undefined && real.indexOf(real[index]) === index);
}

/** A link that leads nowhere counts, so that it is reported. A pipe must not, as opening one can block for ever. */
const mayBeFile = (path: string): Promise<boolean> =>
  stat(path).then(
    (found) => found.isFile(),
    () => true,
  );

async function manifestsIn(folder: string): Promise<string[]> {
  const children = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const paths: string[] = [];
  for (const child of children) {
    if (!manifestSortOf(child.name)) continue;
    const path = join(folder, child.name);
    if (child.isFile() || (await mayBeFile(path))) paths.push(path);
  }
  return paths.sort();
}

/** The manifest files directly in these folders, in the order of the search. */
export async function manifestPathsIn(folders: readonly string[]): Promise<string[]> {
  return (await Promise.all((await distinctFolders(folders)).map(manifestsIn))).flat();
}
