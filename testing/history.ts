import { lstat, readdir, readFile, readlink } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { expect } from 'vitest';
import { cli } from './cli';
import type { Folder } from './folder';
import { documentText } from './run';

export const HISTORY = '.local/state/dsc-console/history';

/** Writes the document as site.yaml, and applies it through the command line. */
export async function apply(folder: Folder, document: object[] | string, ...args: string[]) {
  await folder.write('site.yaml', typeof document === 'string' ? document : documentText({ resources: document }));
  return cli(folder, ['config', 'set', '-f', 'site.yaml', ...args]);
}

/** Applies the revert of the last run from another folder, and gives what `history revert` printed. */
export async function revert(folder: Folder, ...args: string[]) {
  const printed = await cli(folder, ['history', 'revert', 'latest']);
  await folder.write('elsewhere/revert.yaml', printed.stdout);
  const applied = await cli(folder, ['config', 'set', '-f', 'elsewhere/revert.yaml', '--no-history', ...args]);
  expect(applied.exitCode, printed.stdout + applied.stderr).toBe(0);
  return printed;
}

/** All that is under a folder, by relative path: its mode and owner, and its bytes or its target. */
export async function treeOf(root: string, path = root): Promise<Record<string, string>> {
  const stats = await lstat(path);
  const content = stats.isSymbolicLink() ? await readlink(path) : stats.isFile() ? await readFile(path, 'latin1') : '';
  const tree = { [relative(root, path)]: `${stats.mode.toString(8)} ${stats.uid}:${stats.gid} ${content}` };
  for (const name of stats.isDirectory() ? await readdir(path) : []) {
    Object.assign(tree, await treeOf(root, join(path, name)));
  }
  return tree;
}

/** Every byte that the history holds. */
export const storedText = async (folder: Folder) => Object.values(await treeOf(folder.path(HISTORY))).join('\n');

export const instance = (type: string, name: string, properties: object, keys: object = {}) => ({
  name,
  type: type.includes('/') ? type : `DscConsole/${type}`,
  properties,
  ...keys,
});
